/**
 * The interactive packet terminal behind {@code hostbin term}, as a split screen or as plain lines;
 * it uses only hostbin's public API. Start at {@link org.hostbin.terminal.TerminalSession}. {@code
 * ScreenUpdater} (events from the TNC) and {@code CommandInterpreter} (the operator's lines) change
 * the shared {@code Screens}, and a display draws them.
 */
package org.hostbin.terminal;

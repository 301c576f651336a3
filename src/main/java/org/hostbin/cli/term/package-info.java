/**
 * The {@code term} command, which opens a real or simulated TNC for the terminal in {@code
 * org.hostbin.terminal}. Start at {@link org.hostbin.cli.term.TermCommand}.
 */
package org.hostbin.cli.term;

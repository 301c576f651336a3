/**
 * The flags that several commands share, and the threads and trace file that those flags set up.
 * Start at {@link org.hostbin.cli.options.TncOptions}, which combines flags, settings file and
 * profile into the TNC to open.
 */
package org.hostbin.cli.options;

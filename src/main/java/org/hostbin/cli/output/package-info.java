/**
 * What the commands print: text, JSON lines, progress and exit statuses. Start at {@link
 * org.hostbin.cli.output.Output}, which decides what goes to which stream.
 */
package org.hostbin.cli.output;

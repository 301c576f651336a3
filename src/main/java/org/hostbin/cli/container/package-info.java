/**
 * The commands for MacBinary and Binary II files: {@code pack}, {@code unpack} and {@code inspect}.
 * Start at {@link org.hostbin.cli.container.Unpacking}, which {@code unpack} shares with {@code
 * receive --unwrap}.
 */
package org.hostbin.cli.container;

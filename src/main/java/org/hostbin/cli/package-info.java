/**
 * The {@code hostbin} command, built on picocli. Start at {@link org.hostbin.cli.Main}, which
 * registers the subcommands and turns their failures into messages and exit statuses. Each
 * subcommand is one class in a subpackage.
 */
package org.hostbin.cli;

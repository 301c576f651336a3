/**
 * The {@code serve} command and its log file; the unattended station itself is in {@code
 * org.hostbin.serve}. Start at {@link org.hostbin.cli.serve.ServeCommand}.
 */
package org.hostbin.cli.serve;

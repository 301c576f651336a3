/**
 * The commands {@code send}, {@code receive} and {@code fragments}. Start at {@link
 * org.hostbin.cli.transfer.SendCommand}, which builds a job, and go on to {@code
 * TransferCommandRunner}, which runs the job on a port and reports its result.
 */
package org.hostbin.cli.transfer;

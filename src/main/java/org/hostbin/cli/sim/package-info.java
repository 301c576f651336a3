/**
 * The commands that run on a simulated radio channel: {@code demo}, {@code estimate} and {@code
 * sim}. Start at {@link org.hostbin.cli.sim.EstimateCommand}, which simulates one plain transfer.
 */
package org.hostbin.cli.sim;

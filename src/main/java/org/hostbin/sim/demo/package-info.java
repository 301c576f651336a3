/**
 * Whole stations on a simulated channel, for {@code demo}, {@code estimate} and {@code term
 * --demo}. Start at {@link org.hostbin.sim.demo.SimulatedTransfer}, which sends one file between
 * two stations in virtual time.
 */
package org.hostbin.sim.demo;

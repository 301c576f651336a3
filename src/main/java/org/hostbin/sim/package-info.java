/**
 * Simulation without a radio, on the same drivers and protocols as on the air. Start with the radio
 * channel in {@code org.hostbin.sim.channel}; {@code org.hostbin.sim.demo} puts whole stations on
 * it.
 */
package org.hostbin.sim;

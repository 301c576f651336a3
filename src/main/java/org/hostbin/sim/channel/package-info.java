/**
 * A simulated half-duplex radio channel with TXDELAY, p-persistence, collisions and seeded frame
 * loss, on a real or a virtual clock. Start at {@link org.hostbin.sim.channel.SimulatedChannel},
 * which hands out a radio for each built-in TNC.
 */
package org.hostbin.sim.channel;

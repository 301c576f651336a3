/**
 * Uses the AX.25 link layer of a modem program or node through its AGWPE port. {@code AgwFrame} has
 * the wire layout, and {@code AgwProbe} recognises a server.
 */
package org.hostbin.tnc.agw;

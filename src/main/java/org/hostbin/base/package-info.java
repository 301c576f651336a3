/**
 * Small utilities that the other packages share: clocks and timers, CRCs, line splitting and views
 * of file contents. Start at {@link org.hostbin.base.Scheduler}, through which all waiting is done,
 * so that the same code runs in real and in simulated time.
 */
package org.hostbin.base;

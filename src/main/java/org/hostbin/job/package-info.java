/**
 * Pieces of work that end with a result: sending some files, fetching some, or taking those of one
 * caller. The commands, the outbox and the simulator share them, and they reach the TNC only
 * through the API. Start with {@link org.hostbin.job.SendJob}.
 */
package org.hostbin.job;

/**
 * Fits the size of frames to what gets through, for host-mode TNCs and hostbin's own link layer
 * alike. Start with {@code LossEstimate}, which learns the path; {@code FrameSizer} chooses by it.
 */
package org.hostbin.tnc.adapt;

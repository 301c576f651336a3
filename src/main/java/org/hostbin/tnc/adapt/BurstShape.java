package org.hostbin.tnc.adapt;

/** How many frames a burst has, and how many bytes each carries. */
public record BurstShape(int frameBytes, int frames) {}

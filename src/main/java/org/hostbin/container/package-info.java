/**
 * Reads and writes MacBinary, AppleDouble and Binary II, the formats that carry Macintosh and Apple
 * II files with their attributes. It works on bytes only; {@code org.hostbin.files} does the disk
 * access. Start at {@link org.hostbin.container.Container}, which recognises a format by its
 * content.
 */
package org.hostbin.container;

/**
 * Bytes, the content of files, and text that is safe to show. The values are immutable, so any
 * thread may use them. Start with {@link org.hostbin.data.Bytes}.
 */
package org.hostbin.data;

/**
 * Bytes, the content of files, and text that is safe to show. The values are immutable, so any
 * thread may use them.
 */
package org.hostbin.data;

/**
 * Transferred files on disk: downloads and their fragments, files to send, the outbox, the shared
 * folder, and packing and unpacking. Start at {@link org.hostbin.files.DownloadFolder} for
 * receiving and {@link org.hostbin.files.SourceFile} for sending.
 */
package org.hostbin.files;

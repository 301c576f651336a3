/**
 * Helpers that the protocols and their callers share: the wording of failures, DOS dates, a
 * sender's progress, and wrappers for files. Each class stands alone; for a new sender, start at
 * {@link org.hostbin.protocol.support.SourceHash} and {@link
 * org.hostbin.protocol.support.AcknowledgedPosition}.
 */
package org.hostbin.protocol.support;

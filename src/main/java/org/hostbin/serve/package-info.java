/**
 * The unattended station: it answers callers, carries out their remote commands and delivers the
 * outbox. Start with {@link org.hostbin.serve.Server}. A new remote command goes into {@link
 * org.hostbin.serve.RemoteCommand}.
 */
package org.hostbin.serve;

/**
 * YAPP, with resume and the block checksums of YAPPC (docs/formats/yapp.md). Start at {@link
 * org.hostbin.protocol.yapp.YappProtocol} for a normal exchange, then read {@code YappSender} or
 * {@code YappReceiver}.
 */
package org.hostbin.protocol.yapp;

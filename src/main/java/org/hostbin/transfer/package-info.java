/**
 * The result of a transfer, and all that a protocol needs, whether it is built in or a plugin. To
 * write a protocol, start with {@link org.hostbin.transfer.TransferProtocol}.
 */
package org.hostbin.transfer;

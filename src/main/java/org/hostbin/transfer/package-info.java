/** The result of a transfer, and all that a protocol needs, whether it is built in or a plugin. */
package org.hostbin.transfer;

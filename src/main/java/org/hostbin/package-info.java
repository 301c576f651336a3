/**
 * Where a program that uses the library starts. {@link org.hostbin.Hostbin} opens a TNC or adopts a
 * link, {@link org.hostbin.Protocols} finds the protocols, and {@link org.hostbin.Containers} packs
 * and unpacks.
 */
package org.hostbin;

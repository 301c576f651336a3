/**
 * Turns a JPEG or PNG into the best baseline JPEG of a given size. Start at {@link
 * org.hostbin.photo.PhotoShrinker}.
 */
package org.hostbin.photo;

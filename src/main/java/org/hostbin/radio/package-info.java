/**
 * The API of an open TNC and its connections. Start with {@link org.hostbin.radio.Tnc}, which makes
 * a {@link org.hostbin.radio.Connection}; a {@link org.hostbin.radio.Listener} hears what happens
 * on both.
 */
package org.hostbin.radio;

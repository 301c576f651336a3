/**
 * A second decoder, written from context-model.md and extension.md alone, to show that those pages
 * are complete. It shares no code with the product and must be changed only from the pages. Section
 * numbers in comments are those of context-model.md unless a class names the other page.
 */
package org.hostbin.protocol.model.independent;

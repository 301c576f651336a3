/**
 * The context-mixing coder of the HB1 extension: it predicts each bit of a file, and an arithmetic
 * coder spends fewer bits on what was predicted well. Start at {@link
 * org.hostbin.protocol.model.ContextModel}. Every number in this package is part of the format in
 * docs/formats/context-model.md, and can never change.
 */
package org.hostbin.protocol.model;

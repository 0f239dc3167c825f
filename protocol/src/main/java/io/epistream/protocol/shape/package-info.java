/** Declarations of JSON values. One declaration reads a user's spelling, resolves paths and patches, and gives the schema. */
@NullMarked
package io.epistream.protocol.shape;

import org.jspecify.annotations.NullMarked;

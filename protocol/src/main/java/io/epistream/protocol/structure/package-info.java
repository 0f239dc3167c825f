/** Groups and regions: their declaration, their checks, and values that differ among them. */
@NullMarked
package io.epistream.protocol.structure;

import org.jspecify.annotations.NullMarked;

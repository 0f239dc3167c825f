/** Writes result records. Printing numbers costs more than simulating them, so daily records are written straight to bytes. */
@NullMarked
package io.epistream.protocol.record;

import org.jspecify.annotations.NullMarked;

/** The published contract, generated from the declarations that the code runs on. */
@NullMarked
package io.epistream.protocol.schema;

import org.jspecify.annotations.NullMarked;

/** A record for each study's result. Messages, schemas, the reference and every view come from these declarations. */
@NullMarked
package io.epistream.protocol.result;

import org.jspecify.annotations.NullMarked;

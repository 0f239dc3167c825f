/** Sends answers and their offsets in transactions. */
@NullMarked
package io.epistream.worker.publish;

import org.jspecify.annotations.NullMarked;

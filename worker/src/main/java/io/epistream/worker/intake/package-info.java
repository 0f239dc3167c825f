/** Reading from Kafka, when records are too large or are no longer there. */
@NullMarked
package io.epistream.worker.intake;

import org.jspecify.annotations.NullMarked;

/** What a worker finds out about Kafka by asking it now and then. */
@NullMarked
package io.epistream.worker.watch;

import org.jspecify.annotations.NullMarked;

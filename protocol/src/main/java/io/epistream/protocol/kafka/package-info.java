/** What the client and the worker share in talking to Kafka. */
@NullMarked
package io.epistream.protocol.kafka;

import org.jspecify.annotations.NullMarked;

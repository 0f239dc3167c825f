/** Public API: submits requests to Kafka and reads their results back. */
@NullMarked
package io.epistream.protocol.client;

import org.jspecify.annotations.NullMarked;

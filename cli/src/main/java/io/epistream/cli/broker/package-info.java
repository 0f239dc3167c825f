/** A real Kafka broker inside this process, for the demo and for development. */
@NullMarked
package io.epistream.cli.broker;

import org.jspecify.annotations.NullMarked;

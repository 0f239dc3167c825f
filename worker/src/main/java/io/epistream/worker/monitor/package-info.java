/** Metrics and health, over HTTP. */
@NullMarked
package io.epistream.worker.monitor;

import org.jspecify.annotations.NullMarked;

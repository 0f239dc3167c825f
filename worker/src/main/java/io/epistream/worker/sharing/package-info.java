/** The workers' dealings with one another: parked requests, parts and pieces, progress and cancels. */
@NullMarked
package io.epistream.worker.sharing;

import org.jspecify.annotations.NullMarked;

/** The public way to run requests in your own process. */
@NullMarked
package io.epistream.simulation;

import org.jspecify.annotations.NullMarked;

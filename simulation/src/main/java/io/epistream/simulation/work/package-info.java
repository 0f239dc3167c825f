/** What answering one request takes: threads, limits, and somewhere to put the results. */
@NullMarked
package io.epistream.simulation.work;

import org.jspecify.annotations.NullMarked;

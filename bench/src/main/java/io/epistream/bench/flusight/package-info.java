/** Forecasts of past influenza seasons, scored as the FluSight hub scores them. */
@NullMarked
package io.epistream.bench.flusight;

import org.jspecify.annotations.NullMarked;

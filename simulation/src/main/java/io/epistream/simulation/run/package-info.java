/** One run of any model, from day 1 to its outcome. */
@NullMarked
package io.epistream.simulation.run;

import org.jspecify.annotations.NullMarked;

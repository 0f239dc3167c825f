/** The forecast. {@code Trajectories} turns a position of the {@code Unknowns} into expected counts, {@code ModeSearch}
 * finds the likeliest position, {@code Sampler} draws others around it, and {@code Reports} adds the noise of counting. */
@NullMarked
package io.epistream.simulation.studies.forecast;

import org.jspecify.annotations.NullMarked;

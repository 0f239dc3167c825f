/** Who meets whom among groups and regions, and the reproduction number that follows. */
@NullMarked
package io.epistream.simulation.population;

import org.jspecify.annotations.NullMarked;

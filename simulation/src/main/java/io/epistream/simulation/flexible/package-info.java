/** Ohmori's flexible compartment model. */
@NullMarked
package io.epistream.simulation.flexible;

import org.jspecify.annotations.NullMarked;

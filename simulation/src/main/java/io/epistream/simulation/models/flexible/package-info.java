/** Ohmori's flexible compartment model. */
@NullMarked
package io.epistream.simulation.models.flexible;

import org.jspecify.annotations.NullMarked;

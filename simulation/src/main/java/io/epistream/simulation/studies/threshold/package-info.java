/** The values at which an answer changes. */
@NullMarked
package io.epistream.simulation.studies.threshold;

import org.jspecify.annotations.NullMarked;

/** The study that estimates inputs from observed counts. */
@NullMarked
package io.epistream.simulation.studies.fit;

import org.jspecify.annotations.NullMarked;

/** What studies of observed counts share: the series, their likelihood, and the inputs to estimate. */
@NullMarked
package io.epistream.simulation.studies.counts;

import org.jspecify.annotations.NullMarked;

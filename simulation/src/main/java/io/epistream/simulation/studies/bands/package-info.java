/** What studies of many draws share: the runs' days, and their quantiles. */
@NullMarked
package io.epistream.simulation.studies.bands;

import org.jspecify.annotations.NullMarked;

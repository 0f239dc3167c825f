/** Quantiles over uncertain inputs. */
@NullMarked
package io.epistream.simulation.studies.ensemble;

import org.jspecify.annotations.NullMarked;

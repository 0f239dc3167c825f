/** The studies that draw their inputs: ensembles and sensitivity indices. */
@NullMarked
package io.epistream.simulation.uncertainty;

import org.jspecify.annotations.NullMarked;

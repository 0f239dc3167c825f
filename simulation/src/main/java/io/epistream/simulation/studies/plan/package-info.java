/** When vaccination can stop. */
@NullMarked
package io.epistream.simulation.studies.plan;

import org.jspecify.annotations.NullMarked;

/** Variants set against a baseline. */
@NullMarked
package io.epistream.simulation.studies.compare;

import org.jspecify.annotations.NullMarked;

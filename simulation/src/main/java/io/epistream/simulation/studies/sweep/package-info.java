/** Every combination of some values. */
@NullMarked
package io.epistream.simulation.studies.sweep;

import org.jspecify.annotations.NullMarked;

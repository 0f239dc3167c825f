/** A package for each kind of study. Each says which runs it wants, and folds them into its result. */
@NullMarked
package io.epistream.simulation.studies;

import org.jspecify.annotations.NullMarked;

/** The studies that are plain lists of runs. */
@NullMarked
package io.epistream.simulation.study;

import org.jspecify.annotations.NullMarked;

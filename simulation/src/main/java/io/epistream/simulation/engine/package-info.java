/** Turns the bytes of a request into its result records, for the worker and for the command line alike. */
@NullMarked
package io.epistream.simulation.engine;

import org.jspecify.annotations.NullMarked;

/** Runs a definition: its expressions compiled to steps over strata, and its flows as differential equations. */
@NullMarked
package io.epistream.simulation.models.custom;

import org.jspecify.annotations.NullMarked;

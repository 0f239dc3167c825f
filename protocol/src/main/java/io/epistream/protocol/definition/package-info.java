/** A model that a request carries: its expressions, compartments and flows, and their checks. */
@NullMarked
package io.epistream.protocol.definition;

import org.jspecify.annotations.NullMarked;

/** Omae's two-dose SIRVVD model. */
@NullMarked
package io.epistream.simulation.sirvvd;

import org.jspecify.annotations.NullMarked;

/** Omae's two-dose SIRVVD model. */
@NullMarked
package io.epistream.simulation.models.sirvvd;

import org.jspecify.annotations.NullMarked;

/** Which uncertain input matters most. */
@NullMarked
package io.epistream.simulation.studies.sensitivity;

import org.jspecify.annotations.NullMarked;

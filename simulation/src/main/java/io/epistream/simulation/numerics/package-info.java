/** Methods that know nothing of epidemics. */
@NullMarked
package io.epistream.simulation.numerics;

import org.jspecify.annotations.NullMarked;

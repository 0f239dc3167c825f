/** What every model implements, and what it is given. */
@NullMarked
package io.epistream.simulation.model;

import org.jspecify.annotations.NullMarked;

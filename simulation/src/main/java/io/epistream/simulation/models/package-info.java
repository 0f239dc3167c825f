/** What every model implements, and what it is given. Each model has a package below this one. */
@NullMarked
package io.epistream.simulation.models;

import org.jspecify.annotations.NullMarked;

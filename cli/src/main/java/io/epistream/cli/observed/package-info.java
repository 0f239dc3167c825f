/** Finds a series of counts in a table, as health offices publish them. */
@NullMarked
package io.epistream.cli.observed;

import org.jspecify.annotations.NullMarked;

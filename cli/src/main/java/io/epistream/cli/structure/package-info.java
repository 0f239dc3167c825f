/** Reads groups, regions, contacts and commuters from the tables that modellers have. */
@NullMarked
package io.epistream.cli.structure;

import org.jspecify.annotations.NullMarked;

/** Reads counts from CSV files, as health offices and spreadsheets save them. */
@NullMarked
package io.epistream.cli.observed;

import org.jspecify.annotations.NullMarked;

/** Turns delimited text and workbooks into rows of cells, without knowing what the cells mean. */
@NullMarked
package io.epistream.cli.table;

import org.jspecify.annotations.NullMarked;

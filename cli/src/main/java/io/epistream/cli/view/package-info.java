/** The parts that a view is made of, whether for a terminal, a file or a page. */
@NullMarked
package io.epistream.cli.view;

import org.jspecify.annotations.NullMarked;

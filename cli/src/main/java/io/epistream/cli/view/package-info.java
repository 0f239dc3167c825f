/** What there is to show of a result, whether in a terminal or on a page. */
@NullMarked
package io.epistream.cli.view;

import org.jspecify.annotations.NullMarked;

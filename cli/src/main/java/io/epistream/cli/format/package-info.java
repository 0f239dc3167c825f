/** The formats of standard output. */
@NullMarked
package io.epistream.cli.format;

import org.jspecify.annotations.NullMarked;

/** Reads request files. */
@NullMarked
package io.epistream.cli.input;

import org.jspecify.annotations.NullMarked;

/** The HTML report. */
@NullMarked
package io.epistream.cli.report;

import org.jspecify.annotations.NullMarked;

/** A view for each kind of study: its tables, its charts and its rows of CSV. */
@NullMarked
package io.epistream.cli.study;

import org.jspecify.annotations.NullMarked;

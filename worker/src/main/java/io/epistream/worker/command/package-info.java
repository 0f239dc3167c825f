/** The worker's command line, whose options the other commands share. */
@NullMarked
package io.epistream.worker.command;

import org.jspecify.annotations.NullMarked;

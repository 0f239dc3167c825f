/** What an operator can set, and what exactly-once needs set. */
@NullMarked
package io.epistream.worker.settings;

import org.jspecify.annotations.NullMarked;

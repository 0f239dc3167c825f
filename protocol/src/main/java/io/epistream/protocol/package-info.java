/** Public API: the topics and the results, as a reader of them sees them. */
@NullMarked
package io.epistream.protocol;

import org.jspecify.annotations.NullMarked;

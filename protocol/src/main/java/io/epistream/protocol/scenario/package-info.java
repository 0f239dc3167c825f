/** One run's inputs: as canonical JSON that a study can edit, and as the typed values that a model reads. */
@NullMarked
package io.epistream.protocol.scenario;

import org.jspecify.annotations.NullMarked;

/** JSON and text as people really write them: encodings, spellings, and safe ways to show them again. */
@NullMarked
package io.epistream.protocol.json;

import org.jspecify.annotations.NullMarked;

/** From a request's bytes to a checked request, or to the list of what is wrong with it. */
@NullMarked
package io.epistream.protocol.request;

import org.jspecify.annotations.NullMarked;

/** The service: it connects, keeps a session going, and starts a new one when that is lost. */
@NullMarked
package io.epistream.worker;

import org.jspecify.annotations.NullMarked;

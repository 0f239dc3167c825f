/** What each kind of study asks for and answers with. The simulation module runs them. */
@NullMarked
package io.epistream.protocol.study;

import org.jspecify.annotations.NullMarked;

/** Values that change from day to day, and the calendar that turns dates into day numbers. */
@NullMarked
package io.epistream.protocol.schedule;

import org.jspecify.annotations.NullMarked;

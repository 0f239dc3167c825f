/** What a forecast hub asks for in its tasks.json, and where a forecast belongs among that. */
@NullMarked
package io.epistream.cli.hub;

import org.jspecify.annotations.NullMarked;

/** Benchmarks. Each sets Epistream beside a peer in one run, as only ratios carry over between machines. */
@NullMarked
package io.epistream.bench;

import org.jspecify.annotations.NullMarked;

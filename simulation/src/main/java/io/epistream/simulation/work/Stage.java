package io.epistream.simulation.work;

import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/**
 * One step, for each of some items.
 *
 * @param number its place among the study's stages, which is the same wherever the study is run
 */
record Stage(int number, Step step, int size, IntFunction<double[]> input, ObjIntConsumer<Yield> fold) {}

package io.epistream.simulation.work;

/**
 * Something that a study does many times over. It may be done on any thread of any worker, and more than once, so it
 * must depend on nothing but the request and its arguments, and act only through the runner and what it returns.
 */
public record Step(String name, Work work) {
    public static final double[] NOTHING = {};

    /** The step for one item of a stage. */
    public interface Work {
        double[] take(int index, double[] input, Runner runner);
    }
}

package io.epistream.simulation.work;

import io.epistream.protocol.result.Result;

/** The way to answer one request: a single run, or a kind of study. */
public interface Task {
    Cost cost();

    /** Returns the summary's {@code outcome} for a single run, and its {@code result} for a study. */
    Result perform(Workbench bench);
}

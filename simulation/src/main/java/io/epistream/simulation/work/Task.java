package io.epistream.simulation.work;

import io.epistream.protocol.result.Result;
import java.util.List;

/** The way to answer one request: a single run, or a kind of study. */
public interface Task {
    Cost cost();

    /** Every step that {@link #perform} maps. A worker that helps finds them here. */
    default List<Step> steps() {
        return List.of();
    }

    /** Returns the summary's {@code outcome} for a single run, and its {@code result} for a study. */
    Result perform(Workbench bench);
}

package io.epistream.worker.backlog;

import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Crew;
import io.epistream.simulation.work.Progress;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each long job the help of the other workers, for as long as it computes. */
public interface Crews {
    Crews NONE = (job, progress, work) -> work.apply(null);

    Answer with(Job job, Progress progress, Function<@Nullable Crew, Answer> work);
}

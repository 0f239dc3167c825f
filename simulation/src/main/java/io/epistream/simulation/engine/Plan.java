package io.epistream.simulation.engine;

import io.epistream.protocol.Problem;
import io.epistream.protocol.Warning;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.util.List;
import java.util.concurrent.CancellationException;

/** A request that has been read, and what answering it will take. */
public interface Plan {
    String id();

    /** Empty if the request can be run. */
    List<Problem> problems();

    /** What can be said before any run. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** Whether it is sure to take moments and little memory. */
    boolean isQuick();

    /** The most heap that it can hold at once, roughly. */
    long memoryBytes();

    /** About how many runs it will make. */
    long expectedRuns();

    /**
     * Computes the answer, which may yet be a rejection or a failure.
     *
     * @throws CancellationException if {@code progress} is cancelled
     */
    Answer run(Cores cores, Progress progress);

    /** A request whose answer was settled by reading it. */
    record Refused(Answer answer) implements Plan {
        @Override
        public String id() {
            return answer.id();
        }

        @Override
        public List<Problem> problems() {
            return answer.problems();
        }

        @Override
        public boolean isQuick() {
            return true;
        }

        @Override
        public long memoryBytes() {
            return answer.heldBytes();
        }

        @Override
        public long expectedRuns() {
            return 0;
        }

        @Override
        public Answer run(Cores cores, Progress progress) {
            return answer;
        }
    }
}

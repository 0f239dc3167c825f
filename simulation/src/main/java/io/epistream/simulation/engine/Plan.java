package io.epistream.simulation.engine;

import io.epistream.protocol.Problem;
import io.epistream.protocol.Warning;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Crew;
import io.epistream.simulation.work.Part;
import io.epistream.simulation.work.Progress;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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

    /** What it is likely to take. */
    Size size();

    /**
     * A guess at the work, before any is done.
     *
     * @param isSearch whether the number of runs is a guess too
     * @param seconds on one core
     */
    record Size(long runs, boolean isSearch, double seconds) {
        public static final Size NONE = new Size(0, false, 0);
    }

    /**
     * Computes the answer, which may yet be a rejection or a failure.
     *
     * @throws CancellationException if {@code progress} is cancelled
     */
    default Answer run(Cores cores, Progress progress) {
        return run(cores, progress, null);
    }

    /** The same answer, with the help of {@code crew} if there is one. */
    Answer run(Cores cores, Progress progress, @Nullable Crew crew);

    /**
     * Does a part that the request's owner offered, and sends what comes of it to {@code pieces}. It stops without a word at
     * a limit or a fault, which the owner then meets for itself.
     */
    void help(Part part, Cores cores, Progress progress, int mostBytes, Consumer<byte[]> pieces);

    /** Its answer if it is cancelled. */
    Answer cancelled();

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
        public Size size() {
            return Size.NONE;
        }

        @Override
        public Answer run(Cores cores, Progress progress, @Nullable Crew crew) {
            return answer;
        }

        @Override
        public void help(Part part, Cores cores, Progress progress, int mostBytes, Consumer<byte[]> pieces) {}

        @Override
        public Answer cancelled() {
            return answer;
        }
    }
}

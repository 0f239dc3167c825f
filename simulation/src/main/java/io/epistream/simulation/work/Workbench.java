package io.epistream.simulation.work;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** All that a study needs. It says which steps it wants taken, and never learns on which thread or worker they were. */
public final class Workbench extends Runner {
    private final Shift shift;
    private final Findings findings;
    private final @Nullable Sharing sharing;
    private int stages;

    /** Without {@code sharing}, everything is done on the shift's cores. */
    public Workbench(Shift shift, Findings findings, @Nullable Sharing sharing) {
        super(shift, findings, shift::checkpoint);
        this.shift = shift;
        this.findings = findings;
        this.sharing = sharing;
    }

    public Findings findings() {
        return findings;
    }

    /**
     * Takes a step for each index from 0, wherever there is room. Call it from the study's own thread.
     *
     * @param input gives the same numbers whenever it is asked
     * @param fold gets each index's output once, in any order and from any thread
     */
    public void map(Step step, int size, IntFunction<double[]> input, ObjIntConsumer<double[]> fold) {
        Stage stage = new Stage(stages++, step, size, input, (made, index) -> {
            made.emptyInto(findings);
            fold.accept(made.output(), index);
        });
        if (sharing == null) {
            shift.cores()
                    .forEach(
                            size,
                            index -> stage.fold()
                                    .accept(
                                            Yield.of(step, index, input.apply(index), shift, shift::checkpoint),
                                            index));
        } else if (size > 0) {
            new SharedStage(stage, shift, sharing).complete();
        }
    }

    /** The same, where the outputs are few enough to keep. */
    public List<double[]> map(Step step, int size, IntFunction<double[]> input) {
        double[][] outputs = new double[size][];
        map(step, size, input, (output, index) -> outputs[index] = output);
        return List.of(outputs);
    }

    /** Calls {@code task} for each index from 0, on this worker's cores. It is for folding, and not for runs. */
    public void forEach(int size, IntConsumer task) {
        shift.cores().forEach(size, index -> {
            checkpoint();
            task.accept(index);
        });
    }
}

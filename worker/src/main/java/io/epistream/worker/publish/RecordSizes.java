package io.epistream.worker.publish;

import io.epistream.protocol.request.Limits;
import io.epistream.protocol.shape.Shapes;
import io.epistream.simulation.engine.Engine;

/** The most bytes that a record, with its key and headers, can have on each result topic. */
public record RecordSizes(int daily, int runs, int summaries, int deadLetters) {
    /** What a batch and its compression add to a lone record. */
    static final int FRAMING_BYTES = 256;

    private static final int LONGEST_KEY_BYTES = 4 * Shapes.LONGEST_NAME;
    private static final int USUAL_HEADER_BYTES = 300;

    public int smallest() {
        return Math.min(Math.min(daily, runs), Math.min(summaries, deadLetters));
    }

    /** An engine whose records fit. */
    public Engine engine(Limits limits) {
        return new Engine(
                limits,
                Math.min(Engine.RECORD_BYTES, daily - FRAMING_BYTES - LONGEST_KEY_BYTES),
                Math.min(Engine.RECORD_BYTES, summaries - FRAMING_BYTES - USUAL_HEADER_BYTES));
    }
}

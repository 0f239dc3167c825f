package io.epistream.simulation.engine;

import io.epistream.protocol.Status;
import io.epistream.protocol.record.CurveWriter;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Reading;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.request.RequestReader;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.work.Budget;
import io.epistream.simulation.work.Task;
import org.jspecify.annotations.Nullable;

/**
 * Reads requests and plans their answers. Any thread may use it.
 *
 * @param seriesBytes the largest {@code series} record to make
 * @param summaryBytes the largest summary that can be sent
 */
public record Engine(Limits limits, int seriesBytes, int summaryBytes) {
    /** Fits Kafka's default limit of 1 MiB, with room for the key and the headers. */
    public static final int RECORD_BYTES = 1_000_000;

    public Engine(Limits limits) {
        this(limits, RECORD_BYTES, RECORD_BYTES);
    }

    /** Makes every check that needs no run. Whatever the bytes are, there is a plan that gives them an answer. */
    public Plan plan(String ref, byte @Nullable [] key, byte @Nullable [] value) {
        return plan(ref, key, value, 0);
    }

    /** For a value that was too large to keep, {@code value} is its start and {@code bytesSent} its true length. */
    public Plan plan(String ref, byte @Nullable [] key, byte @Nullable [] value, int bytesSent) {
        Reading reading;
        try {
            reading = new RequestReader(limits).read(ref, key, value, bytesSent);
        } catch (RuntimeException defect) {
            return new Plan.Refused(new Summaries(RequestReader.unread(ref, key), ref, summaryBytes).defect(defect));
        }
        Summaries summaries = new Summaries(reading, ref, summaryBytes);
        Request request = reading.request();
        if (request == null) {
            return new Plan.Refused(summaries.refusal(Status.REJECTED, reading.problems()));
        }
        try {
            Task task = Tasks.of(request);
            CurveWriter curves = new CurveWriter(summaries.identity(), request.output(), seriesBytes);
            return new Computation(request, task, new Budget(limits, request, task.cost()), curves, summaries);
        } catch (Halt halt) {
            return new Plan.Refused(summaries.refusal(halt));
        } catch (RuntimeException defect) {
            return new Plan.Refused(summaries.defect(defect));
        }
    }

    /** The answer for a request whose real one Kafka would not take. */
    public Answer unpublishable(String ref, byte @Nullable [] key, byte @Nullable [] value, String cause) {
        Reading reading = new RequestReader(limits).read(ref, key, value);
        return new Summaries(reading, ref, summaryBytes).unpublishable(cause);
    }
}

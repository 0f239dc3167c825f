package io.epistream.simulation.work;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.SummaryWriter;
import io.epistream.simulation.run.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of a study's runs: its outcome, or why it has none. */
public record Trial(@Nullable Outcome outcome, List<Problem> errors) {
    /** NaN if the run was invalid. Null ranks above every number, as an outbreak that never ends does. */
    public double rank(Measure measure) {
        if (outcome == null) {
            return Double.NaN;
        }
        double value = outcome.get(measure);
        return Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
    }

    /** Adds {@code outcome} or {@code errors}. */
    ObjectNode addTo(ObjectNode json) {
        return outcome == null
                ? json.set("errors", SummaryWriter.toJson(errors))
                : json.set("outcome", outcome.toJson());
    }
}

package io.epistream.protocol.result;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Measure;

/** What one run came to. Its keys are the measures of its model, so they can't be components. */
public record RunOutcome(@JsonValue JsonNode json) implements Result {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public RunOutcome {}

    /** NaN if it is null, or no measure of this model. */
    public double get(Measure measure) {
        return json.path(measure.name()).asDouble(Double.NaN);
    }

    @Override
    public JsonNode toJson() {
        return json;
    }
}

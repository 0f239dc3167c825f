package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;

/** An estimate with its 95% interval. */
public record Interval(double value, double low, double high) {
    static final ObjectShape SHAPE = ObjectShape.open(
            Key.of("value", Range.ANY, "The estimate").required().nullable(),
            Key.of("low", Range.ANY, "The lower end of its 95% interval")
                    .required()
                    .nullable(),
            Key.of("high", Range.ANY, "The upper end").required().nullable());

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        json.set("value", Json.number(value));
        json.set("low", Json.number(low));
        return json.set("high", Json.number(high));
    }
}

package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.shape.DateShape;
import io.epistream.protocol.shape.DayShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Counts on consecutive days, to fit a daily field to. NaN is a missing day. */
public record Observed(Field field, int firstDay, List<Double> values) {

    static ObjectShape shape(ModelSpec model) {
        return ObjectShape.of(
                Key.of(
                                "field",
                                model.fieldChoice(),
                                "The daily field that was counted; `newInfections` by default in a model without `newCases`")
                        .byDefault(reportedField(model)),
                Key.of("firstDay", DayShape.NUMBER, "The day of the first value; 1 if absent"),
                Key.of("firstDate", DateShape.DATE, "Its date, in place of `firstDay`"),
                Key.of(
                                "values",
                                ListShape.nonEmpty(Shapes.orNull(Range.of(0, 1e12))),
                                "One count a day; null for a missing day")
                        .required());
    }

    /** The field that a canonical {@code observed} object names, or the model's nearest thing to reported cases. */
    public static Field fieldOf(JsonNode observed, ModelSpec model) {
        return model.fieldChoice().get(Json.text(observed.path("field").asText(reportedField(model))));
    }

    private static String reportedField(ModelSpec model) {
        return model.fieldChoice().names().contains("newCases") ? "newCases" : "newInfections";
    }

    static Observed bind(JsonNode observed, StudyContext context) {
        String at = "/study/observed";
        if (observed.has("firstDay") && observed.has("firstDate")) {
            context.faults().add(at, ErrorCode.CONFLICT, "give \"firstDay\" or \"firstDate\", not both");
        }
        int firstDay = context.draft()
                .timeline()
                .day(observed, observed.has("firstDate") ? "firstDate" : "firstDay", 1, at, context.faults());
        List<Double> values =
                Arrays.stream(Json.doubles(observed.path("values"))).boxed().toList();
        return new Observed(fieldOf(observed, context.draft().model()), firstDay, values);
    }

    /** The days of the run that have a count. */
    public int[] days() {
        return IntStream.range(0, values.size())
                .filter(i -> firstDay + i >= 1 && !values.get(i).isNaN())
                .map(i -> firstDay + i)
                .toArray();
    }

    public double on(int day) {
        return values.get(day - firstDay);
    }

    public long countBeforeStart() {
        return values.stream()
                .limit(Math.max(0, 1 - firstDay))
                .filter(value -> !value.isNaN())
                .count();
    }
}

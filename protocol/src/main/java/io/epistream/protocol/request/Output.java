package io.epistream.protocol.request;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Which daily results to send, and how. */
public record Output(Daily daily, List<Field> fields, int decimals, Breakdown by) {
    /** In place of a number of decimals: every digit. */
    public static final int FULL = -1;

    /** The form of the daily results. */
    public enum Daily {
        ROWS,
        SERIES,
        NONE
    }

    private static final Choice<Daily> DAILY = Choice.of(Daily.class);
    private static final Range DECIMALS = Range.whole(0, 9).advising("\"full\" gives every digit");

    /** The fields that are read on every day. */
    public List<Field> sent() {
        return daily == Daily.NONE ? List.of() : fields;
    }

    public int decimalsOf(Field field) {
        return decimals != FULL && field.kind() == Field.Kind.RATIO ? decimals + 3 : decimals;
    }

    static ObjectShape shape(ModelSpec model) {
        ObjectShape output = ObjectShape.of(
                Key.of(
                        "daily",
                        DAILY,
                        "One record a day, the same numbers in columns, or nothing. `none` by default for `sweep`, `threshold` and `sensitivity`, else `rows`"),
                Key.of(
                        "fields",
                        orWord(ListShape.nonEmpty(model.fieldChoice()), "all"),
                        "The daily fields, or `\"all\"`; the model's default ones if absent"),
                Key.of(
                                "decimals",
                                orWord(DECIMALS, "full"),
                                "Decimals in daily records, or `\"full\"`. Rates and ratios get 3 more")
                        .byDefault(3));
        return model.takesStructure() ? output.plus(Breakdown.key(model.structure())) : output;
    }

    private static Shape orWord(Shape shape, String word) {
        return Shapes.of(Shapes.anyOf(List.of(shape, Choice.of(word))), (raw, path, faults) -> {
            if (raw.isTextual() && Names.fold(raw.asText()).equals(word)) {
                return Json.text(word);
            }
            return shape.read(
                    shape instanceof ListShape && raw.isTextual() ? Json.array().add(raw) : raw, path, faults);
        });
    }

    static Output bind(JsonNode output, ModelSpec model, boolean sendsDays, List<Field> extraFields) {

        Daily byDefault = sendsDays ? Daily.ROWS : Daily.NONE;
        return new Output(
                output.has("daily") ? DAILY.get(output.path("daily")) : byDefault,
                fieldsOf(output.path("fields"), model, extraFields),
                output.path("decimals").isTextual()
                        ? FULL
                        : output.path("decimals").asInt(3),
                Breakdown.bind(output.path("by"), model.structure()));
    }

    private static List<Field> fieldsOf(JsonNode named, ModelSpec model, List<Field> extraFields) {
        if (named.isArray()) {
            return named.valueStream().map(model.fieldChoice()::get).distinct().toList();
        }
        if (named.isTextual()) {
            return model.fields();
        }
        return extraFields.isEmpty()
                ? model.defaultFields()
                : model.fields().stream()
                        .filter(field -> field.declaration().isDefault() || extraFields.contains(field))
                        .toList();
    }

    ObjectNode toJson() {
        ObjectNode json = Json.object().put("daily", daily.name().toLowerCase(Locale.ROOT));
        ArrayNode names = json.putArray("fields");
        fields.forEach(field -> names.add(field.key()));
        by.addTo(json);
        return decimals == FULL ? json.put("decimals", "full") : json.put("decimals", decimals);
    }

    Output plus(List<Field> more) {
        return new Output(daily, Stream.concat(fields.stream(), more.stream()).toList(), decimals, by);
    }
}

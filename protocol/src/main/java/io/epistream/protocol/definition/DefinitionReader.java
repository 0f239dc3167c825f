package io.epistream.protocol.definition;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.shape.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a definition's names and limits, and parses its expressions. */
public final class DefinitionReader {
    private static final String AT = "/definition";
    private static final int MOST_PARAMETERS = 1000;
    private static final int MOST_COMPARTMENTS = 200;
    private static final int MOST_FLOWS = 1000;
    private static final int MOST_FIELDS = 200;

    /** Finding the nearest of a thousand names is slow, so only the first few faults get it. */
    private static final int MOST_HINTS = 10;

    private final JsonNode json;
    private final List<Parameter> shared;
    private final Faults faults;
    private final Map<String, String> roles = new HashMap<>();
    private final Names<Boolean> names = new Names<>();
    private final Names<String> compartmentNames = new Names<>();

    private DefinitionReader(JsonNode json, List<Parameter> shared, Faults faults) {
        this.json = json;
        this.shared = shared;
        this.faults = faults;
    }

    /**
     * Null with the cause in {@code faults}.
     *
     * @param shared the parameters that every model has
     */
    public static @Nullable Definition read(JsonNode raw, List<Parameter> shared, Faults faults) {
        int before = faults.count();
        JsonNode json = DefinitionShape.SHAPE.read(raw, AT, faults);
        if (json == null || faults.count() > before) {
            return null;
        }
        DefinitionReader reader = new DefinitionReader(json, shared, faults);
        reader.limit("parameters", MOST_PARAMETERS);
        reader.limit("compartments", MOST_COMPARTMENTS);
        reader.limit("flows", MOST_FLOWS);
        reader.limit("fields", MOST_FIELDS);
        Definition definition = faults.count() > before ? null : reader.read();
        return faults.count() > before ? null : definition;
    }

    static boolean givesHints(Faults faults) {
        return faults.count() < MOST_HINTS;
    }

    private void limit(String key, int most) {
        if (json.path(key).size() > most) {
            faults.add(
                    AT + "/" + key,
                    ErrorCode.LIMIT,
                    "%s %s is past the limit of %s; merge some"
                            .formatted(Text.count(json.path(key).size()), key, Text.count(most)));
        }
    }

    private Definition read() {
        declareNames();
        Map<String, Expression> compartments = expressions("compartments", true);
        Map<String, Expression> fields = inOrderOfUse(expressions("fields", false));
        List<Definition.Flow> flows = flows();
        Expression reproduction = json.has("basicReproductionNumber")
                ? expression(json.path("basicReproductionNumber"), true, AT + "/basicReproductionNumber")
                : null;
        requireOutcomes();

        Set<String> readDaily =
                namesIn(Stream.concat(flows.stream().map(Definition.Flow::rate), fields.values().stream()));
        Set<String> readAtStart = namesIn(compartments.values().stream());
        List<Parameter> parameters = parameters(name -> readAtStart.contains(name) && !readDaily.contains(name));
        Set<String> unused = parameters.stream()
                .map(Parameter::name)
                .filter(name -> !readDaily.contains(name) && !readAtStart.contains(name))
                .collect(Collectors.toUnmodifiableSet());
        return new Definition(json, parameters, compartments, flows, fields, reproduction, unused);
    }

    private static Set<String> namesIn(Stream<Expression> expressions) {
        return expressions.flatMap(expression -> expression.names().stream()).collect(Collectors.toSet());
    }

    private void declareNames() {
        declare(Expression.TIME, "the days since the start", false, AT);
        declare(Expression.LIVING, "the sum of the living", false, AT);
        declare(Expression.PI, "the number π", true, AT);
        shared.forEach(parameter -> declare(parameter.name(), "a parameter", true, AT));
        json.path("parameters").forEachEntry((name, entry) -> {
            if (!isShared(name)) {
                declare(name, "a parameter", true, Json.pointer(AT + "/parameters", name));
            }
        });
        json.path("compartments").forEachEntry((name, start) -> {
            declare(name, "a compartment", false, Json.pointer(AT + "/compartments", name));
            compartmentNames.addExact(name, name);
        });
        json.path("fields")
                .forEachEntry((name, formula) -> declare(name, "a field", false, Json.pointer(AT + "/fields", name)));
    }

    private boolean isShared(String name) {
        return shared.stream().anyMatch(parameter -> parameter.name().equals(name));
    }

    private void declare(String name, String role, boolean isParameter, String path) {
        if (isFree(name, path)) {
            roles.put(name, role);
            names.addExact(name, isParameter);
        }
    }

    private boolean isFree(String name, String path) {
        if (roles.containsKey(name)) {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    "%s is already %s; choose another name".formatted(Text.quote(name), roles.get(name)));
            return false;
        }
        return Identifier.check(name, path, faults);
    }

    private Map<String, Expression> expressions(String key, boolean parametersOnly) {
        Map<String, Expression> parsed = new LinkedHashMap<>();
        json.path(key).forEachEntry((name, value) -> {
            Expression expression = expression(value, parametersOnly, Json.pointer(AT + "/" + key, name));
            if (expression != null) {
                parsed.put(name, expression);
            }
        });
        return Collections.unmodifiableMap(parsed);
    }

    private @Nullable Expression expression(JsonNode value, boolean parametersOnly, String path) {
        return value.isNumber()
                ? new Expression(value.toString(), List.of(new Expression.Constant(value.asDouble())))
                : ExpressionParser.parse(
                        value.asText(), new ExpressionParser.Scope(names, parametersOnly), path, faults);
    }

    private Map<String, Expression> inOrderOfUse(Map<String, Expression> fields) {
        Map<String, List<String>> reads = new LinkedHashMap<>();
        fields.forEach((name, formula) -> reads.put(name, formula.names()));
        Map<String, Expression> ordered = new LinkedHashMap<>();
        for (String name : Dependencies.inOrder(reads, AT + "/fields", faults)) {
            ordered.put(name, requireNonNull(fields.get(name)));
        }
        return Collections.unmodifiableMap(ordered);
    }

    private List<Definition.Flow> flows() {
        List<Definition.Flow> flows = new ArrayList<>();
        for (int i = 0; i < json.path("flows").size(); i++) {
            JsonNode flow = json.path("flows").get(i);
            String at = AT + "/flows/" + i;
            String name = flow.path("name").textValue();
            String from = compartment(flow, "from", at);
            String to = compartment(flow, "to", at);
            if (name == null && Objects.equals(from, to)) {
                faults.add(
                        at,
                        ErrorCode.CONFLICT,
                        "moves nobody; give it a \"from\" and a \"to\" that differ, or a \"name\" to count it under");
            }
            Expression rate = expression(flow.path("rate"), false, at + "/rate");
            if ((name == null || isFree(name, at + "/name")) && rate != null) {
                flows.add(new Definition.Flow(i, name, from, to, rate));
            }
        }
        return List.copyOf(flows);
    }

    private @Nullable String compartment(JsonNode flow, String end, String at) {
        String name = flow.path(end).textValue();
        if (name != null && compartmentNames.find(name) == null) {
            faults.add(
                    at + "/" + end,
                    ErrorCode.UNKNOWN_VALUE,
                    "there is no compartment " + Text.quote(name)
                            + (givesHints(faults) ? compartmentNames.hint(name) : ""));
        }
        return name;
    }

    private void requireOutcomes() {
        if (!json.path("compartments").has(Definition.INFECTED)
                && !json.path("fields").has(Definition.INFECTED)) {
            faults.add(
                    AT + "/fields",
                    ErrorCode.MISSING,
                    "a definition needs a compartment or field named \"infected\", such as \"fields\": {\"infected\": \"E + I\"}");
        }
        if (json.path("flows")
                .valueStream()
                .noneMatch(flow -> flow.path("name").asText().equals(Definition.NEW_INFECTIONS))) {
            faults.add(AT + "/flows", ErrorCode.MISSING, "a definition needs a flow with \"name\": \"newInfections\"");
        }
    }

    /** A definition may give the shared parameters other defaults, and narrower ranges. */
    private List<Parameter> parameters(Predicate<String> isInitial) {
        List<Parameter> parameters = new ArrayList<>();
        for (Parameter parameter : shared) {
            parameters.add(json.path("parameters").has(parameter.name()) ? asWritten(parameter) : parameter);
        }
        json.path("parameters").forEachEntry((name, entry) -> {
            if (!isShared(name)) {
                Parameter.Kind kind = isInitial.test(name) ? Parameter.Kind.INITIAL : Parameter.Kind.LEVEL;
                parameters.add(asWritten(
                        new Parameter(parameters.size(), name, List.of(), kind, 0, Range.ANY.orPercent(), "")));
            }
        });
        return List.copyOf(parameters);
    }

    private Parameter asWritten(Parameter plain) {
        JsonNode entry = json.path("parameters").path(plain.name());
        String at = Json.pointer(AT + "/parameters", plain.name());
        Range widest = plain.range();
        double min = Math.max(widest.min(), entry.path("min").asDouble(widest.min()));
        double max = Math.min(widest.max(), entry.path("max").asDouble(widest.max()));
        Range narrowed = Range.of(min, max);
        Range range = widest.takesPercent() ? narrowed.orPercent() : narrowed;
        JsonNode byDefault = entry.isObject() ? entry.path("default") : entry;
        if (range.min() > range.max()) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "no value is at least %s and at most %s"
                            .formatted(Text.number(range.min()), Text.number(range.max())));
        } else {
            range.read(byDefault, entry.isObject() ? at + "/default" : at, faults);
        }
        return new Parameter(
                plain.index(),
                plain.name(),
                List.of(),
                plain.kind(),
                byDefault.asDouble(),
                range,
                entry.path("meaning").asText(plain.meaning()));
    }
}

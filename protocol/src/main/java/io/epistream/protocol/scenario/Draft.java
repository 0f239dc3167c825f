package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.structure.Structure;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A scenario as canonical JSON. Edits make a new draft that shares the untouched parts, so threads may share one. */
public record Draft(ModelSpec model, ObjectNode json, int maxDays) {
    private static final int LONGEST_OPEN_RUN = 36_500;

    /** The place that {@code path} names, or null with the cause in {@code faults} under {@code at}. */
    public @Nullable Target resolve(String path, String at, Faults faults) {
        ObjectShape scenario = ScenarioShape.of(model);
        Key place = Key.of("", scenario, "");
        JsonNode value = json;
        List<String> steps = new ArrayList<>();
        List<String> given = Target.stepsOf(path, scenario);
        for (int i = 0; i < given.size(); i++) {
            StratumPaths.putInOrder(given, i, place.shape(), value);
            String step = given.get(i);
            if (!value.isObject()
                    && place.shape() instanceof ObjectShape object
                    && object.keys().stream().anyMatch(Key::isRequired)) {
                faults.add(
                        at,
                        ErrorCode.UNKNOWN_PATH,
                        "%s names nothing that can be varied: the request has no /%s; write it there first"
                                .formatted(Text.quote(path), String.join("/", steps)));
                return null;
            }
            Key child = place.shape().child(step, value);
            if (child == null) {
                faults.add(
                        at,
                        ErrorCode.UNKNOWN_PATH,
                        "%s names nothing that can be varied: there is no %s in /%s%s"
                                .formatted(
                                        Text.quote(path),
                                        Text.quote(step),
                                        String.join("/", steps),
                                        place.shape().hint(step)));
                return null;
            }
            place = child;
            steps.add(child.name());
            value = isEntry(value, step) ? value.path(Integer.parseInt(step)) : value.path(child.name());
        }
        return new Target(path, List.copyOf(steps), place, null);
    }

    /** {@code value} is canonical; null takes the key away. */
    public Draft with(Target target, JsonNode value) {
        return new Draft(model, (ObjectNode) replaced(json, target, 0, value), maxDays);
    }

    public Draft patched(JsonNode patch) {
        return new Draft(model, Json.mergePatch(json, patch), maxDays);
    }

    private static boolean isEntry(JsonNode list, String step) {
        return list.isArray() && step.matches("0|[1-9]\\d{0,8}") && list.has(Integer.parseInt(step));
    }

    private JsonNode replaced(JsonNode node, Target target, int depth, JsonNode value) {
        if (depth == target.steps().size()) {
            return value;
        }
        String step = target.steps().get(depth);
        if (node instanceof ArrayNode list && isEntry(list, step)) {
            int index = Integer.parseInt(step);
            ArrayNode copy = Json.array().addAll(list);
            copy.set(index, replaced(list.path(index), target, depth + 1, value));
            return copy;
        }
        ObjectNode copy = node instanceof ObjectNode object ? Json.object().setAll(object) : Json.object();
        if (model.structure() != null && (node.isNumber() || node.isArray())) {
            // A path into one stratum leaves the others with what was given for all.
            copy.set(Structure.REST, node);
        }
        JsonNode child = replaced(node.path(step), target, depth + 1, value);
        return child.isNull() && !target.key().keepsNull() ? copy.without(step) : copy.set(step, child);
    }

    public Scenario bind(Faults faults) {
        return bind(Set.of(), faults);
    }

    /**
     * Runs the checks that span several values. The scenario is fit to run only if {@code faults} stays empty.
     *
     * @param varied parameters whose values a study will replace
     */
    public Scenario bind(Set<String> varied, Faults faults) {
        Timeline timeline = timeline();
        if (json.path("days").asDouble() > maxDays) {
            faults.add(
                    "/days",
                    ErrorCode.LIMIT,
                    "%s days is past the limit of %s; ask for fewer"
                            .formatted(json.path("days").asText(), Text.count(maxDays)));
        }
        if (model.structure() != null && !faults.touch("/options")) {
            Flexible.checkWithStructure(json.path("options"), faults);
        }
        ParameterBinder binder = new ParameterBinder(model, json.path("parameters"), timeline, faults);
        Parameters parameters = binder.bind();
        binder.check(parameters, varied);

        Chance.check(model, json.path("options"), faults);
        List<Intervention> interventions = new Interventions(model, parameters, population(), varied, timeline, faults)
                .bind(json.path("interventions"));
        return new Scenario(
                model,
                timeline,
                !hasDays(),
                parameters,
                json.path("options"),
                interventions,
                Signals.bind(json.path("signals"), model, timeline, faults),
                null);
    }

    /** Everyone on day 1. */
    public double population() {
        return json.path("parameters")
                .path("population")
                .asDouble(model.population().byDefault());
    }

    public boolean hasDays() {
        return json.hasNonNull("days");
    }

    public Timeline timeline() {
        LocalDate startDate = json.hasNonNull("startDate")
                ? LocalDate.parse(json.path("startDate").asText())
                : null;
        return new Timeline(startDate, (int) Math.min(maxDays, json.path("days").asDouble(LONGEST_OPEN_RUN)));
    }

    /** One parameter's schedule as written; null if it has faults, or differs by stratum. */
    @Nullable
    Schedule schedule(Parameter parameter) {
        Faults faults = new Faults();
        Schedule schedule = ParameterBinder.schedule(parameter, given(parameter), parameter.path(), timeline(), faults);
        return faults.isEmpty() && !given(parameter).isObject() ? schedule : null;
    }

    /** Missing if the request leaves it out. */
    JsonNode given(Parameter parameter) {
        return parameter.index() < 0
                ? json.at(parameter.path())
                : json.path("parameters").path(parameter.name());
    }

    /** The whole scenario with its defaults, but for a default that one of the {@code varied} would clash with. */
    public ObjectNode withDefaults(Set<String> varied) {
        ObjectNode filled = ScenarioShape.of(model).withDefaults(json);
        model.standIns().forEach((parameter, standIn) -> {
            boolean replaced = json.path("parameters").hasNonNull(standIn.name()) || varied.contains(standIn.name());
            if (replaced && !json.path("parameters").has(parameter.name())) {
                filled.withObjectProperty("parameters").remove(parameter.name());
            }
        });
        return filled;
    }
}

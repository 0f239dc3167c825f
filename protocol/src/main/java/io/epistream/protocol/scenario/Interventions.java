package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.Structure;
import io.epistream.protocol.structure.StructureShape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The declaration of interventions, and their checks. */
final class Interventions {
    private static final Range DAYS = Range.whole(0, 1e7);
    private static final Range FACTOR = Range.of(0, 1e11)
            .orPercent()
            .advising("0.8 cuts by 20% and 0 by 100%, and a cut can't be larger than 100%");

    private static final int MOST_WITH_A_STRUCTURE = 200;
    private static final int MOST_IN_ALL_REGIONS = 20_000;

    private final ModelSpec model;
    private final Parameters parameters;
    private final Set<String> varied;
    private final Timeline timeline;
    private final Faults faults;
    private final double population;

    Interventions(
            ModelSpec model,
            Parameters parameters,
            double population,
            Set<String> varied,
            Timeline timeline,
            Faults faults) {
        this.population = population;
        this.model = model;
        this.parameters = parameters;
        this.varied = varied;
        this.timeline = timeline;
        this.faults = faults;
    }

    static ObjectShape shape(ModelSpec model) {
        ObjectShape trigger = ObjectShape.of(
                Key.of("field", model.fieldChoice(), "A daily field").required(),
                Condition.ABOVE,
                Condition.BELOW,
                Condition.PER,
                Key.of(
                        "days",
                        Range.whole(1, 1000),
                        "Sums the field over this many days, such as 7 for a weekly incidence"));
        if (model.takesStructure()) {
            trigger = trigger.plus(StructureShape.in(
                    model.structure(), "Reads only these regions and groups; `per` is then of their people"));
        }
        ObjectShape intervention = ObjectShape.of(
                Key.of("name", Shapes.NAME, "Its name in the outcome; \"intervention 1\" and so on if absent"),
                Timeline.FROM,
                Timeline.TO,
                Timeline.ON,
                Key.of("when", trigger, "Starts it, when the previous day's row meets this"),
                Key.of(
                        "until",
                        trigger,
                        "Ends it, once `when` no longer holds. Without this it lasts while `when` holds"),
                Key.of("delayDays", DAYS, "Days from meeting `when` to taking effect"),
                Key.of("minDays", DAYS, "The fewest days that it lasts once started"),
                Key.of(
                        "set",
                        effects(model, Parameter::range),
                        "Values that replace the scheduled ones; the later intervention wins"),
                Key.of("multiply", effects(model, parameter -> FACTOR), "Factors, applied after every `set`"));

        return !model.takesStructure()
                ? intervention
                : intervention.plus(
                        StructureShape.in(
                                model.structure(),
                                "With a `structure`: acts only in these regions, and only on these groups"),
                        StructureShape.each(
                                model.structure(),
                                "With a `structure`: each region starts and ends it by itself, on its own rows"));
    }

    private static ObjectShape effects(ModelSpec model, Function<Parameter, Range> range) {
        Shape refused = Shapes.of(Json.object().set("not", Json.object()), (raw, path, faults) -> {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    "an intervention can't change a period, a running total or an initial value; schedule it under \"parameters\"");
            return null;
        });
        return model.byParameter(parameter -> Key.of(
                        parameter.name(),
                        parameter.kind() == Parameter.Kind.LEVEL ? range.apply(parameter) : refused,
                        parameter.meaning())
                .alias(parameter.symbols().toArray(String[]::new)));
    }

    List<Intervention> bind(JsonNode list) {
        List<Intervention> interventions = new ArrayList<>();
        Set<String> names = new HashSet<>();
        Structure structure = model.structure();
        if (structure != null && !isWithinLimits(list, structure)) {
            return interventions;
        }
        for (int i = 0; i < list.size(); i++) {
            String path = "/interventions/" + i;
            String name = list.get(i).path("name").asText("intervention " + (i + 1));
            Timeline.Window window = faults.touch(path) ? null : timeline.window(list.get(i), path, faults);
            if (window != null) {
                Intervention whole = bind(list.get(i), name, window, path);
                interventions.addAll(
                        structure == null
                                ? List.of(whole)
                                : new Placement(model, structure, list.get(i), path, faults).place(whole));
            }
            if (!names.add(name)) {
                faults.add(path + "/name", ErrorCode.CONFLICT, "another intervention is named " + Text.quote(name));
            }
        }
        return interventions;
    }

    private boolean isWithinLimits(JsonNode list, Structure structure) {
        long inAllRegions = list.valueStream()
                .filter(entry -> entry.has("each"))
                .mapToLong(entry -> structure.places().regionsAmong(StructureShape.namesIn(entry)).length)
                .sum();
        if (list.size() > MOST_WITH_A_STRUCTURE || inAllRegions > MOST_IN_ALL_REGIONS) {
            faults.add(
                    "/interventions",
                    ErrorCode.LIMIT,
                    "with a structure, the limit is %s interventions, and %s once \"each\" has made one for every region; write dated changes as schedules by region under \"parameters\""
                            .formatted(Text.count(MOST_WITH_A_STRUCTURE), Text.count(MOST_IN_ALL_REGIONS)));
            return false;
        }
        return true;
    }

    /** As it would be for the whole population. */
    private Intervention bind(JsonNode entry, String name, Timeline.Window window, String path) {
        Intervention intervention = new Intervention(
                name,
                window,
                trigger(entry.path("when"), path + "/when"),
                trigger(entry.path("until"), path + "/until"),
                entry.path("delayDays").asInt(),
                entry.path("minDays").asInt(),
                bindEffects(entry.path("set"), path + "/set/"),
                bindEffects(entry.path("multiply"), path + "/multiply/"),
                null);
        if (intervention.when() == null && intervention.delayDays() > 0) {
            faults.add(
                    path + "/delayDays",
                    ErrorCode.CONFLICT,
                    "a delay needs a \"when\" to count from; move \"from\" instead");
        }
        Stream.of("when", "until")
                .filter(key -> entry.path(key).has("field")
                        && (entry.has("each") || entry.path(key).has("in")))
                .filter(key ->
                        model.fieldChoice().get(entry.path(key).path("field")) == FlexibleField.REPRODUCTION_NUMBER)
                .forEach(
                        key -> faults.add(
                                path + "/" + key + "/field",
                                ErrorCode.CONFLICT,
                                "reproductionNumber is that of the whole population, so it can't be read for \"each\" or \"in\"; read a count, such as a week of newInfections"));
        if (!entry.has("set") && !entry.has("multiply")) {
            faults.add(path, ErrorCode.MISSING, "an intervention needs \"set\" or \"multiply\"");
        }
        return intervention;
    }

    private Intervention.@Nullable Trigger trigger(JsonNode trigger, String path) {
        if (!trigger.isObject()) {
            return null;
        }
        Field field = model.fieldChoice().get(trigger.path("field"));
        Condition condition = Condition.read(trigger, path, faults);
        if (trigger.has("per")) {
            if (field.kind() == Field.Kind.RATIO) {
                faults.add(path + "/per", ErrorCode.CONFLICT, field.key() + " doesn't count people; leave out \"per\"");
            }

            condition = condition.scaled(population, trigger.path("per").asDouble());
        }
        return new Intervention.Trigger(field, condition, trigger.path("days").asInt(1), null);
    }

    private List<Intervention.Effect> bindEffects(JsonNode values, String path) {
        List<Intervention.Effect> effects = new ArrayList<>();
        values.forEachEntry((name, value) -> {
            Parameter parameter = model.parameter(name);
            Parameter standIn = model.standIns().get(parameter);
            if ((!hasValue(parameter) && !faults.touch(parameter.path())) || (standIn != null && hasValue(standIn))) {
                faults.add(
                        path + name,
                        ErrorCode.CONFLICT,
                        "this request doesn't use " + name
                                + ", so changing it would do nothing; give it under \"parameters\"");
            }
            effects.add(new Intervention.Effect(parameter, value.asDouble()));
        });
        return effects;
    }

    private boolean hasValue(Parameter parameter) {
        return !Double.isNaN(parameters.on(1, parameter)) || varied.contains(parameter.name());
    }
}

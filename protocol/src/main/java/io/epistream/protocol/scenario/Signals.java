package io.epistream.protocol.scenario;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.definition.Dependencies;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.model.OwnFields;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.ScheduleShape;
import io.epistream.protocol.schedule.Spans;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.structure.ByStratumShape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The declaration of signals, and their checks. */
public final class Signals {
    private static final String AT = "/signals";
    private static final int MOST = 32;
    private static final int WEEK = 7;

    private static final Shape SHARE = new ScheduleShape(Range.SHARE, false);

    public static final ObjectShape SIGNAL = signal(SHARE);

    public static final Key KEY = Key.of(
            "signals",
            new MapShape(SIGNAL),
            "Name → what a health service sees of a daily flow, such as admissions or beds");

    private final ModelSpec model;
    private final Timeline timeline;
    private final Faults faults;

    private Signals(ModelSpec model, Timeline timeline, Faults faults) {
        this.model = model;
        this.timeline = timeline;
        this.faults = faults;
    }

    private static ObjectShape signal(Shape share) {
        return ObjectShape.of(
                Key.of("of", Shapes.NAME, "A daily flow, or another signal without a `stay`")
                        .required(),
                Key.of(
                                "share",
                                share,
                                "The share that it counts, on the day of the source's event: a number or a schedule")
                        .byDefault(1),
                Key.of(
                                "delay",
                                LagShape.LAG,
                                "Days until they are counted: a whole number, weights for 0, 1, 2… days, or `{mean, sd}`")
                        .byDefault(0),
                Key.of(
                        "stay",
                        LagShape.LAG,
                        "Days that they stay, written as a delay is. It makes the signal a stock: those there at night"),
                Key.of(
                        "weekdays",
                        ListShape.nonEmpty(Range.of(0, 1e15).orPercent()),
                        "Seven factors from Monday, scaled to a mean of 1. Needs `startDate`"));
    }

    /** {@link #KEY}, with shares by stratum if the model can have those. */
    static Key key(ModelSpec model) {
        return Key.of(
                KEY.name(), new MapShape(signal(model.byStratum(SHARE, ByStratumShape.Kind.RATE))), KEY.meaning());
    }

    /** The model with a field for each of a user's signals. Only their names are checked here. */
    public static ModelSpec addTo(ModelSpec model, JsonNode raw, Faults faults) {
        if (!raw.isObject() || raw.isEmpty()) {
            return model;
        }
        if (raw.size() > MOST) {
            faults.add(
                    AT,
                    ErrorCode.LIMIT,
                    "%d signals is past the limit of %d; leave some out".formatted(raw.size(), MOST));
            return model;
        }
        OwnFields fields = new OwnFields(model, faults);
        raw.forEachEntry((name, signal) -> {
            if (!signal.isNull()) {
                boolean stays = !Json.isAbsent(SIGNAL.find(signal, "stay"));
                fields.addSignal(
                        name,
                        stays ? Field.Kind.STOCK : Field.Kind.FLOW,
                        "A signal of " + Text.quote(SIGNAL.find(signal, "of").asText()),
                        Json.pointer(AT, name));
            }
        });
        return model.plus(fields);
    }

    /** Each signal's share, for the checks that any schedule gets. They are in no model's table. */
    static Stream<Parameter> shares(JsonNode json) {
        return json.propertyStream()
                .map(signal -> new Parameter(
                        -1,
                        Json.pointer(AT, signal.getKey()) + "/share",
                        List.of(),
                        Parameter.Kind.LEVEL,
                        1,
                        Range.SHARE,
                        ""));
    }

    /** Each comes after its source. */
    static List<Signal> bind(JsonNode json, ModelSpec model, Timeline timeline, Faults faults) {
        if ((json.isEmpty() && model.tallies().isEmpty()) || faults.touch(AT)) {
            return List.of();
        }
        return new Signals(model, timeline, faults).bind(json);
    }

    private List<Signal> bind(JsonNode json) {
        Map<String, OwnField> declared = new LinkedHashMap<>();
        for (Field field : model.fields()) {
            if (field instanceof OwnField own && own.isSignal()) {
                declared.put(own.key(), own);
            }
        }
        if (json.size() != declared.size()
                || !declared.values().stream().allMatch(field -> isAsDeclared(json.path(field.key()), field))) {
            faults.add(
                    AT,
                    ErrorCode.CONFLICT,
                    "a study's runs share their fields, so it can change a signal but not add or remove one, or its \"of\" or \"stay\"; write every signal in the request itself");
            return List.of();
        }
        Map<String, Signal> signals = new HashMap<>();
        Map<String, List<String>> sources = new LinkedHashMap<>();
        declared.forEach((name, field) -> {
            Signal signal = bind(json.path(name), field, AT + "/" + name);
            if (signal != null) {
                signals.put(name, signal);
                sources.put(name, List.of(signal.source().key()));
            }
        });
        return Dependencies.inOrder(sources, AT, faults).stream()
                .map(name -> requireNonNull(signals.get(name)))
                .toList();
    }

    private static boolean isAsDeclared(JsonNode signal, Field field) {
        return signal.has("of") && signal.has("stay") == (field.kind() == Field.Kind.STOCK);
    }

    private @Nullable Signal bind(JsonNode json, OwnField field, String at) {
        Field source = model.fieldChoice().choose(json.path("of"), at + "/of", faults);
        if (source != null && source.kind() != Field.Kind.FLOW) {
            faults.add(
                    at + "/of",
                    ErrorCode.CONFLICT,
                    Text.quote(source.key())
                            + " is no daily flow; name one such as \"newInfections\", or a signal without a \"stay\"");
        }
        ByStratum share = ByStratum.bind(
                json.path("share"),
                at + "/share",
                model.structure(),
                false,
                (value, path) -> value.isArray()
                        ? new Spans(value, timeline, path, faults).toSchedule(1, false, false)
                        : Schedule.constant(value.asDouble(1)),
                faults);
        Lag delay = LagShape.bind(json.path("delay"), at + "/delay", faults);
        Lag stay = json.has("stay") ? LagShape.bind(json.path("stay"), at + "/stay", faults) : null;
        List<Double> weekdays =
                json.has("weekdays") ? weekdays(Json.doubles(json.path("weekdays")), at + "/weekdays") : List.of();
        return source == null ? null : new Signal(field, source, share, delay, stay, weekdays);
    }

    private List<Double> weekdays(double[] factors, String at) {
        double sum = Arrays.stream(factors).sum();
        if (factors.length != WEEK || sum == 0) {
            faults.add(at, ErrorCode.CONFLICT, "give seven factors, from Monday, with at least one above 0");
        } else if (timeline.startDate() == null && !faults.touch("/startDate")) {
            faults.add(at, ErrorCode.MISSING, "needs a \"startDate\" in the request, to say which days are Mondays");
        }
        return Arrays.stream(factors).mapToObj(factor -> factor / sum * WEEK).toList();
    }
}

package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.shape.DateShape;
import io.epistream.protocol.shape.DayShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.OneOrList;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.Structure;
import io.epistream.protocol.structure.StructureShape;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts over consecutive periods, to fit a daily field to. A flow is summed over each period; any other field is read
 * on the period's last day.
 *
 * @param given every value that isn't null, in order, with those before day 1
 * @param endDay the last day of the last value, null or not
 * @param statesPeriod false if the request left it to be assumed that each value is one day's
 * @param in the strata that were counted; null for everyone
 */
public record Observed(
        Field field,
        List<Count> given,
        int endDay,
        boolean statesPeriod,
        @Nullable Selection in) {
    private static final String AT = "/study/observed";
    private static final int MOST_SERIES = 100;
    private static final Range DAYS = Range.whole(1, 10_000);
    private static final Shape EACH_ITS_DAYS = ListShape.nonEmpty(DAYS);
    private static final Shape PERIOD = Shapes.of(
            Shapes.anyOf(List.of(DAYS, EACH_ITS_DAYS)),
            (raw, path, faults) -> (raw.isArray() ? EACH_ITS_DAYS : DAYS).read(raw, path, faults));
    /** Far past any run. Days stop here, so that a long list of long periods can't overflow. */
    private static final int LAST_DAY = 1_000_000_000;

    /** Each with its flow. These names mean the same in every model. */
    private static final Map<String, String> RUNNING_TOTALS =
            Map.of(Definition.CUMULATIVE_INFECTIONS, "newInfections", Definition.DEATHS, "newDeaths");

    static Key key(ModelSpec model) {
        return Key.of(
                        "observed",
                        shape(model),
                        "The counts: `{field, firstDay or firstDate, values, period, in}`, or a list of such series; `--observed FILE.csv` fills them in")
                .required();
    }

    private static Shape shape(ModelSpec model) {
        ObjectShape one = ObjectShape.of(
                Key.of(
                                "field",
                                model.fieldChoice(),
                                "The daily field that was counted; `newInfections` by default in a model without `newCases`")
                        .byDefault(reportedField(model)),
                Key.of("firstDay", DayShape.NUMBER, "The first day of the first period; 1 if absent"),
                Key.of("firstDate", DateShape.DATE, "Its date, in place of `firstDay`"),
                Key.of(
                                "values",
                                ListShape.nonEmpty(Shapes.orNull(Range.of(0, 1e12))),
                                "One count for each period; null for a gap")
                        .required(),
                Key.of(
                        "period",
                        PERIOD,
                        "The days that each value covers: one number, or a list with one for each value; 1 if absent. A flow is summed over them, and a stock is read on the last"));
        return new OneOrList(
                model.takesStructure()
                        ? one.plus(StructureShape.in(
                                model.structure(), "The regions and groups that were counted; everyone if absent"))
                        : one);
    }

    /** The field that a canonical {@code observed} names first, or the model's nearest thing to reported cases. */
    public static Field fieldOf(JsonNode observed, ModelSpec model) {
        return model.fieldChoice()
                .get(Json.text((observed.isArray() ? observed.path(0) : observed)
                        .path("field")
                        .asText(reportedField(model))));
    }

    private static String reportedField(ModelSpec model) {
        return model.fieldChoice().names().contains("newCases") ? "newCases" : "newInfections";
    }

    /** The series of a fit's request as a summary echoes it. */
    public static List<Observed> ofEcho(JsonNode request, ModelSpec model) {
        JsonNode start = request.path("startDate");
        Timeline timeline = new Timeline(start.isTextual() ? LocalDate.parse(start.asText()) : null, Timeline.NEVER);
        JsonNode observed = request.at(AT);
        return (observed.isArray() ? observed.valueStream() : Stream.of(observed))
                .map(one -> read(one, AT, model, timeline, new Faults()))
                .toList();
    }

    static List<Observed> bind(JsonNode observed, StudyContext context) {
        if (!observed.isArray()) {
            return List.of(bind(observed, AT, context));
        }
        if (observed.size() > MOST_SERIES) {
            context.faults()
                    .add(
                            AT,
                            ErrorCode.LIMIT,
                            "a study takes at most " + MOST_SERIES
                                    + " series; add some up, and name their regions together in \"in\"");
        }
        List<Observed> all = new ArrayList<>();
        for (int i = 0; i < Math.min(MOST_SERIES, observed.size()); i++) {
            all.add(bind(observed.path(i), AT + "/" + i, context));
            if (all.get(i).counts().isEmpty()) {
                context.faults()
                        .add(
                                AT + "/" + i + "/values",
                                ErrorCode.MISSING,
                                "has no count from day 1 on; leave the series out");
            }
        }
        return List.copyOf(all);
    }

    private static Observed bind(JsonNode observed, String at, StudyContext context) {
        if (observed.has("firstDay") && observed.has("firstDate")) {
            context.faults().add(at, ErrorCode.CONFLICT, "give \"firstDay\" or \"firstDate\", not both");
        }
        JsonNode period = observed.path("period");
        JsonNode values = observed.path("values");
        if (period.isArray() && values.isArray() && period.size() != values.size()) {
            context.faults()
                    .add(
                            at + "/period",
                            ErrorCode.CONFLICT,
                            "lists %d periods for %d values; give one for each value, nulls included, or one number for all"
                                    .formatted(period.size(), values.size()));
        }
        return read(observed, at, context.draft().model(), context.draft().timeline(), context.faults());
    }

    private static Observed read(JsonNode observed, String at, ModelSpec model, Timeline timeline, Faults faults) {
        int day = timeline.day(observed, observed.has("firstDate") ? "firstDate" : "firstDay", 1, at, faults);
        JsonNode period = observed.path("period");
        double[] values = Json.doubles(observed.path("values"));
        List<Count> given = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            int days = (period.isArray() ? period.path(i) : period).asInt(1);
            if (!Double.isNaN(values[i])) {
                given.add(new Count(day, day + days - 1, values[i]));
            }
            day = Math.min(LAST_DAY, day + days);
        }
        Structure structure = model.structure();
        return new Observed(
                fieldOf(observed, model),
                List.copyOf(given),
                day - 1,
                !Json.isAbsent(period),
                structure != null && observed.has("in") ? structure.select(StructureShape.namesIn(observed)) : null);
    }

    /** The counts that a run can be set against: those that need no day before day 1. */
    public List<Count> counts() {
        return given.stream().filter(count -> firstDayRead(count) >= 1).toList();
    }

    /**
     * What a daily curve of the field gives over the days of one of the {@link #counts}; NaN if the curve ends too soon.
     *
     * @param daily day 1 first
     */
    public double fold(double[] daily, Count count) {
        if (count.lastDay() > daily.length) {
            return Double.NaN;
        }
        double sum = 0;
        for (int day = firstDayRead(count); day <= count.lastDay(); day++) {
            sum += daily[day - 1];
        }
        return sum;
    }

    /** What was known of it on a day. It ends with the last count by then. */
    Observed upTo(int day) {
        List<Count> known =
                given.stream().filter(count -> count.lastDay() <= day).toList();
        return new Observed(
                field,
                known,
                known.isEmpty() ? day : known.get(known.size() - 1).lastDay(),
                statesPeriod,
                in);
    }

    /** Whether each value holds all those before it. */
    public boolean isRunningTotal() {
        return RUNNING_TOTALS.containsKey(field.key());
    }

    /** What to fit in place of a running total, if each value holds only its own period's; null for any other field. */
    public static @Nullable String flowOf(Field total) {
        return RUNNING_TOTALS.get(total.key());
    }

    /** The last day of the last value. */
    public int lastDay() {
        return given.get(given.size() - 1).lastDay();
    }

    private int firstDayRead(Count count) {
        return field.kind() == Field.Kind.FLOW ? count.firstDay() : count.lastDay();
    }
}

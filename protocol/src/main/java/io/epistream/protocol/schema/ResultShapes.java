package io.epistream.protocol.schema;

import io.epistream.protocol.Status;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.request.RequestShape;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.study.ExpectedCount;
import io.epistream.protocol.study.StudyTypes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The declarations of the result records. */
final class ResultShapes {
    private static final Shape NUMBER_OR_NULL = Shapes.orNull(Range.ANY);
    static final Shape OBJECT = Shapes.described(Shapes.type("object"));
    private static final Key ID = Key.of("id", Shapes.NAME, "The request's id, which is also the record's key")
            .required();
    private static final Key REF = Key.of(
                    "ref",
                    Shapes.described(Shapes.type("string").put("pattern", "^\\d+-\\d+$")),
                    "`<partition>-<offset>` of the request")
            .required();
    private static final Key RUN = Key.of("run", Range.COUNT, "In a study, the number of the run, from 0");
    private static final Key VARIANT = Key.of("variant", Shapes.TEXT, "In a study, the name of the variant");
    private static final Key QUANTILE =
            Key.of("quantile", Range.SHARE, "In an ensemble, which quantile of the runs this is");
    private static final Key GROUP = Key.of("group", Shapes.TEXT, "With `output.by`, the name of the group");
    private static final Key REGION = Key.of("region", Shapes.TEXT, "With `output.by`, the name of the region");
    static final Shape PROBLEM = ObjectShape.open(
            Key.of("path", Shapes.TEXT, "A JSON Pointer into the request").required(),
            Key.of("code", Shapes.TEXT, "The kind of fault").required(),
            Key.of("message", Shapes.TEXT, "The cause, for people").required());
    private static final Shape ERRORS = ListShape.of(PROBLEM);

    private ResultShapes() {}

    static ObjectShape daily() {
        return record("daily", RUN, VARIANT, QUANTILE, GROUP, REGION)
                .plus(
                        Key.of("day", Range.wholeFrom(1), "The day, from 1").required(),
                        Key.of("date", Shapes.TEXT, "Its ISO date, with `startDate`"))
                .plus(fields(NUMBER_OR_NULL));
    }

    static ObjectShape series() {
        return record("series", RUN, VARIANT, QUANTILE, GROUP, REGION)
                .plus(
                        Key.of("firstDay", Range.wholeFrom(1), "The day of each column's first value")
                                .required(),
                        Key.of("firstDate", Shapes.TEXT, "Its ISO date, with `startDate`"),
                        Key.of(
                                        "values",
                                        ObjectShape.open(fields(ListShape.nonEmpty(NUMBER_OR_NULL))),
                                        "Field → one value a day")
                                .required());
    }

    static ObjectShape run(Shape outcome) {
        return record("run", RUN.required(), VARIANT)
                .plus(
                        Key.of("settings", OBJECT, "Path as given → the value that this run had")
                                .required(),
                        Key.of("outcome", outcome, "The run's outcome"),
                        Key.of("errors", ERRORS, "In place of `outcome`, if the settings are invalid"));
    }

    static ObjectShape summary(Shape outcome) {
        Shape result = Shapes.described(Shapes.anyOf(StudyTypes.ALL.stream()
                .map(type -> ObjectShape.open(new RecordShapes(outcome).keysOf(type.result())))
                .toList()));
        ObjectShape warning = ObjectShape.open(
                Key.of("code", Shapes.TEXT, "The kind of warning").required(),
                Key.of("message", Shapes.TEXT, "What to know, for people").required());
        ObjectShape records = ObjectShape.open(
                Key.of("daily", Range.COUNT, "Records on the daily topic").required(),
                Key.of("runs", Range.COUNT, "Records on the runs topic").required());
        return record(
                "summary",
                Stream.of(
                                Key.of(
                                        "version",
                                        Range.whole(RequestShape.VERSION, RequestShape.VERSION),
                                        "The version of this contract"),
                                Key.of(
                                        "status",
                                        Choice.of(Status.class),
                                        "`rejected` is the request's fault; `failed` is ours, the deadline or a cancel"),
                                Key.of("model", Shapes.TEXT, "The model; null if the request named none that exists")
                                        .nullable(),
                                Key.of("outcome", outcome, "A single run's outcome, else null")
                                        .nullable(),
                                Key.of("result", result, "A study's result, else null")
                                        .nullable(),
                                Key.of(
                                        "warnings",
                                        ListShape.of(warning),
                                        "`{code, message}` for each thing to know before trusting the result"),
                                Key.of("errors", ERRORS, "`{path, code, message}` for each fault; empty on success"),
                                Key.of(
                                        "records",
                                        records,
                                        "`{daily, runs}`: how many Kafka records were sent, so that a reader knows when it has them all"),
                                Key.of("labels", new MapShape(Shapes.SCALAR), "The request's labels"),
                                Key.of(
                                                "request",
                                                OBJECT,
                                                "The request as understood, with its defaults; null if it could not be read. Submitting it gives the same numbers")
                                        .nullable(),
                                Key.of("engineVersion", Shapes.TEXT, "The release that answered"))
                        .map(Key::required)
                        .toArray(Key[]::new));
    }

    static ObjectShape outcome(ModelSpec model) {
        List<Key> keys = new ArrayList<>();
        for (Measure measure : model.measures()) {
            Shape shape = measure.isNumber() ? Range.ANY : Choice.of(measure.choices(), word -> word);
            keys.add(Key.of(measure.name(), shape, measure.meaning()).required().nullable());
            if (measure.isDay()) {
                keys.add(Key.of(
                                measure.dateName(),
                                Shapes.TEXT,
                                "The date of `" + measure.name() + "`, with `startDate`")
                        .nullable());
            }
        }
        ObjectShape wave = ObjectShape.open(
                Key.of("peakDay", Range.COUNT, "The wave's highest day").required(),
                Key.of("peakDate", Shapes.TEXT, "Its date, with `startDate`"),
                Key.of("peak", Range.ANY, "That day's new infections").required());
        ObjectShape span = ObjectShape.open(
                Key.of("from", Range.COUNT, "The first day").required(),
                Key.of("fromDate", Shapes.TEXT, "Its date, with `startDate`"),
                Key.of("to", Range.COUNT, "The last day").required(),
                Key.of("toDate", Shapes.TEXT, "Its date, with `startDate`"),
                Key.of("region", Shapes.TEXT, "With `each`, the region that it was active in"));
        Shape parts = new MapShape(ObjectShape.open(
                Key.of("totalInfections", Range.ANY, "Its infections over the run")
                        .required(),
                Key.of("totalDeaths", Range.ANY, "Its deaths over the run").required(),
                Key.of("peakInfected", Range.ANY, "Its highest `infected`").required(),
                Key.of("peakInfectedDay", Range.COUNT, "The first day of that").required(),
                Key.of("peakInfectedDate", Shapes.TEXT, "Its date, with `startDate`")));
        ObjectShape outcome = ObjectShape.open(keys)
                .plus(
                        Key.of("waves", ListShape.of(wave), "`{peakDay, peak}` for each wave of new infections")
                                .required(),
                        Key.of(
                                "interventions",
                                new MapShape(ListShape.of(span)),
                                "If there are any: name → the `{from, to}` spans in which it was active"));
        return !model.takesStructure()
                ? outcome
                : outcome.plus(
                        Key.of(
                                "byGroup",
                                parts,
                                "If `output.by` lists `group`: name → `{totalInfections, totalDeaths, peakInfected, peakInfectedDay}`, and the outcomes of each signal"),
                        Key.of("byRegion", parts, "If it lists `region`: the same for each region"));
    }

    private static ObjectShape record(String type, Key... more) {
        return ObjectShape.open(
                        Key.of("type", Choice.of(type), "The kind of record").required(), ID, REF)
                .plus(more);
    }

    /** Each field of any model or study, once. */
    private static Key[] fields(Shape shape) {
        Map<String, String> meanings = new LinkedHashMap<>();
        for (ModelSpec model : Models.all()) {
            model.fields()
                    .forEach(field -> meanings.merge(
                            field.key(),
                            model.name() + ": " + field.declaration().meaning(),
                            (first, next) -> first + ". " + next));
        }
        meanings.put(ExpectedCount.KEY, ExpectedCount.MEANING);
        return meanings.entrySet().stream()
                .map(field -> Key.of(field.getKey(), shape, field.getValue()))
                .toArray(Key[]::new);
    }
}

package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The declaration of a forecast's keys, and their reading. */
final class ForecastKeys {
    private static final ObjectShape DRIFT = ObjectShape.of(
            Key.of(
                            "start",
                            Range.of(0, 3),
                            "How far the request's own transmission may be off throughout: 0.1 is about 10%")
                    .byDefault(0.5),
            Key.of("lasting", Range.of(0, 1), "The usual weekly change that stays")
                    .byDefault(0.03),
            Key.of("passing", Range.of(0, 1), "The usual size of swings that fade")
                    .byDefault(0.1),
            Key.of("persistence", Range.of(0, 0.99), "The share of such a swing that is left a week later")
                    .byDefault(0.5));

    private static final ObjectShape ROUNDS = ObjectShape.of(
            Key.of("rounds", Range.whole(0, 200), "How many earlier dates to forecast from")
                    .byDefault(8),
            Key.of(
                    "everyDays",
                    Range.whole(1, 366),
                    "The days between them; a week, or the longest period if that is more"));

    private static final Shape BACKTEST = Shapes.of(
            Shapes.anyOf(List.of(Shapes.BOOLEAN, ROUNDS)),
            (raw, path, faults) -> (raw.isObject() ? ROUNDS : Shapes.BOOLEAN).read(raw, path, faults));

    static final StudyType TYPE = new StudyType(
            "forecast",
            "Follows observed counts with drifting transmission, and gives a range for the counts to come",
            true,
            model -> List.of(
                    Observed.key(model),
                    Key.of("horizonDays", Range.whole(1, 366), "How far past the last value to forecast")
                            .byDefault(28),
                    Ensemble.QUANTILES,
                    Variant.key(model),
                    Key.of(
                            "backtest",
                            BACKTEST,
                            "`true` or `{rounds, everyDays}`: repeats the forecast from earlier dates, 8 a week apart by default, and scores it"),
                    Key.of(
                            "free",
                            ListShape.of(Fit.FREE),
                            "More inputs to estimate: each `{path, min, max}`, with any value between them equally likely at first, or any ratio if `max` is 20 times `min` or more"),
                    Key.of(
                            "drift",
                            DRIFT,
                            "`{start, lasting, passing, persistence}`: how transmission is expected to drift"),
                    Key.of(
                                    "noise",
                                    Range.of(0.001, 3),
                                    "A first guess at the scatter of large counts, as a share of their mean")
                            .byDefault(0.1),
                    Key.of(
                                    "doubt",
                                    Range.of(0, 3),
                                    "How far the counts may move `drift.lasting`, `drift.passing` and `noise`: 0 holds them, and with 1 they are most likely between a twentieth and three times as much")
                            .byDefault(1),
                    Key.of(
                            "completeness",
                            ListShape.of(Range.of(0.05, 1).orPercent()),
                            "For counts that are revised upward: the share of its final value that each of the newest holds, the newest last"),
                    Key.of("runs", Range.whole(20, 100_000), "The number of draws")
                            .byDefault(500),
                    StudyContext.SEED),
            ForecastKeys::bind,
            ForecastResult.class);

    private ForecastKeys() {}

    private static Forecast bind(JsonNode study, StudyContext context) {
        List<Variant> variants = Variant.bindOnOneTimeline(study, "a forecast", context);
        List<Fit.Free> free = Fit.Free.bind(study, context);
        JsonNode written = study.path("observed");
        List<Observed> observed = Observed.bind(written, context);
        JsonNode drift = DRIFT.withDefaults(study.has("drift") ? study.path("drift") : Json.object());
        Forecast forecast = new Forecast(
                observed,
                IntStream.range(0, observed.size())
                        .mapToObj(i ->
                                Forecast.nameOf(observed.get(i).field(), written.isArray() ? written.path(i) : written))
                        .toList(),
                study.path("horizonDays").asInt(),
                free,
                new Forecast.DriftPrior(
                        drift.path("start").asDouble(),
                        drift.path("lasting").asDouble(),
                        drift.path("passing").asDouble(),
                        drift.path("persistence").asDouble()),
                study.path("noise").asDouble(),
                study.path("doubt").asDouble(),
                Arrays.stream(Json.doubles(study.path("completeness"))).boxed().toList(),
                study.path("runs").asInt(),
                study.path("seed").asLong(),
                Ensemble.levels(study),
                variants,
                rounds(study.path("backtest"), observed));
        new ForecastChecks(forecast).run(written.isArray(), context);
        return forecast;
    }

    private static Forecast.Rounds rounds(JsonNode backtest, List<Observed> observed) {
        int longestPeriod = observed.stream()
                .filter(series -> !series.given().isEmpty())
                .mapToInt(
                        series -> series.given().get(series.given().size() - 1).days())
                .max()
                .orElse(Forecast.WEEK);
        JsonNode asked = ROUNDS.withDefaults(backtest.isObject() ? backtest : Json.object());
        return new Forecast.Rounds(
                backtest.isObject() || backtest.asBoolean()
                        ? asked.path("rounds").asInt()
                        : 0,
                asked.path("everyDays").asInt(Math.max(Forecast.WEEK, longestPeriod)));
    }
}

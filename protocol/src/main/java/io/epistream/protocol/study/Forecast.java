package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.StructureShape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What comes after some counts, if transmission drifts. Every variant, the baseline first, gets the same draws.
 *
 * @param names one for each series
 * @param doubt how far the logarithms of the drift's two sizes and of the noise may be off
 * @param completeness the share of its final value that each of a series' newest counts holds, the newest last
 */
public record Forecast(
        List<Observed> observed,
        List<String> names,
        int horizonDays,
        List<Fit.Free> free,
        DriftPrior drift,
        double noise,
        double doubt,
        List<Double> completeness,
        int draws,
        long seed,
        List<Double> quantiles,
        List<Variant> variants,
        Rounds backtest)
        implements Study {
    /** Quantiles by period travel in the summary, which has to stay one record. */
    public static final int MOST_NUMBERS = 20_000;

    public static final int WEEK = 7;
    private static final int LEAST_COUNTS = 3;
    private static final int MOST_COUNTS = 5000;
    private static final int MOST_FREE = 12;

    /**
     * What is expected of the logarithm of the factor on transmission, before any counts. Each size is a standard deviation.
     *
     * @param start how far the request's own transmission may be off throughout
     * @param lasting the weekly step of a random walk
     * @param passing the size of swings that fade
     * @param persistence the share of such a swing that is left a week later
     */
    public record DriftPrior(double start, double lasting, double passing, double persistence) {}

    /** The earlier dates to forecast from. */
    public record Rounds(int count, int everyDays) {}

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
                            .byDefault(1.5),
                    Key.of(
                            "completeness",
                            ListShape.of(Range.of(0.05, 1).orPercent()),
                            "For counts that are revised upward: the share of its final value that each of the newest holds, the newest last"),
                    Key.of("runs", Range.whole(20, 100_000), "The number of draws")
                            .byDefault(500),
                    StudyContext.SEED),
            Forecast::bind,
            ForecastResult.class);

    @Override
    public List<Field> extraFields() {
        return observed.stream().map(Observed::field).distinct().toList();
    }

    @Override
    public Stream<Warning> warnings(Draft draft) {
        return Stream.concat(Pitfalls.ofVariants(draft, variants, List.of()), ForecastVariants.warnings(variants));
    }

    /** The day that the horizon is counted from: the end of the last value, even if that is null. */
    public int today() {
        return observed.stream().mapToInt(Observed::endDay).max().orElseThrow();
    }

    /** The periods after a series' last count, up to the horizon. They are as long as that count's, and have no value. */
    public List<Count> periodsAfter(Observed series) {
        int days = series.given().get(series.given().size() - 1).days();
        return IntStream.iterate(series.lastDay() + 1, first -> first <= today() + horizonDays, first -> first + days)
                .mapToObj(first -> new Count(first, first + days - 1, Double.NaN))
                .toList();
    }

    /** The last day of the last period that is forecast. */
    public int lastDay() {
        return observed.stream()
                .flatMap(series -> periodsAfter(series).stream())
                .mapToInt(Count::lastDay)
                .max()
                .orElseThrow();
    }

    /** The share of its final value that a count holds. Places are counted back from the series' last value, null or not. */
    public double completeness(Observed series, Count count) {
        int place = completeness.size() - 1 - (series.endDay() - count.lastDay()) / count.days();
        return place < 0 ? 1 : completeness.get(place);
    }

    /** The baseline's forecast as it could have been made on an earlier day, if every series had enough counts by then. */
    public Optional<Forecast> asOf(int day, List<Double> levels) {
        List<Observed> known = observed.stream().map(series -> series.upTo(day)).toList();
        return known.stream().anyMatch(series -> series.counts().size() < LEAST_COUNTS)
                ? Optional.empty()
                // Those counts have been revised since, so they are taken as complete.
                : Optional.of(new Forecast(
                        known,
                        names,
                        horizonDays,
                        free,
                        drift,
                        noise,
                        doubt,
                        List.of(),
                        draws,
                        seed,
                        levels,
                        variants.subList(0, 1),
                        new Rounds(0, WEEK)));
    }

    /** What a canonical series is called in the result. */
    public static String nameOf(Field field, JsonNode series) {
        List<String> places = StructureShape.namesIn(series);
        return field.key() + (places.isEmpty() ? "" : " in " + String.join(", ", places));
    }

    private static Forecast bind(JsonNode study, StudyContext context) {
        List<Variant> variants = Variant.bindOnOneTimeline(study, "a forecast", context);
        List<Fit.Free> free = Fit.Free.bind(study, context);
        JsonNode written = study.path("observed");
        List<Observed> observed = Observed.bind(written, context);
        JsonNode drift = DRIFT.withDefaults(study.has("drift") ? study.path("drift") : Json.object());
        Forecast forecast = new Forecast(
                observed,
                IntStream.range(0, observed.size())
                        .mapToObj(i -> nameOf(observed.get(i).field(), written.isArray() ? written.path(i) : written))
                        .toList(),
                study.path("horizonDays").asInt(),
                free,
                new DriftPrior(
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
        forecast.checkFree(context.faults());
        ForecastVariants.check(variants, context.faults());
        for (int i = 0; i < observed.size(); i++) {
            forecast.checkSeries(i, "/study/observed" + (written.isArray() ? "/" + i : ""), context.faults());
        }
        if (!context.faults().touch("/study/observed")) {
            forecast.checkSize(context);
        }
        return forecast;
    }

    private static Rounds rounds(JsonNode backtest, List<Observed> observed) {
        int longestPeriod = observed.stream()
                .filter(series -> !series.given().isEmpty())
                .mapToInt(
                        series -> series.given().get(series.given().size() - 1).days())
                .max()
                .orElse(WEEK);
        JsonNode asked = ROUNDS.withDefaults(backtest.isObject() ? backtest : Json.object());
        return new Rounds(
                backtest.isObject() || backtest.asBoolean()
                        ? asked.path("rounds").asInt()
                        : 0,
                asked.path("everyDays").asInt(Math.max(WEEK, longestPeriod)));
    }

    private void checkFree(Faults faults) {
        if (free.size() > MOST_FREE) {
            faults.add(
                    "/study/free",
                    ErrorCode.LIMIT,
                    "a forecast can estimate at most " + MOST_FREE + " inputs; fix some of them");
        }
        free.stream()
                .map(Fit.Free::target)
                .filter(target -> target.isWhole() || target.isDay())
                .forEach(
                        target -> faults.add(
                                "/study/free",
                                ErrorCode.WRONG_TYPE,
                                target.pointer()
                                        + " is a whole number, which a forecast can't estimate; fix it, or find it with a fit first"));
    }

    private void checkSeries(int place, String at, Faults faults) {
        Observed series = observed.get(place);
        if (series.field().kind() == Field.Kind.RATIO) {
            faults.add(
                    at + "/field",
                    ErrorCode.CONFLICT,
                    series.field().key() + " is a ratio, and a forecast needs counts of people");
        }
        if (names.indexOf(names.get(place)) < place) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "an earlier series already counts " + Text.quote(names.get(place))
                            + "; join them, with null for the periods between");
        }
        int counts = series.counts().size();
        if (counts < LEAST_COUNTS && !faults.touch(at + "/values")) {
            faults.add(
                    at + "/values",
                    ErrorCode.MISSING,
                    "a forecast takes at least %d counts from day 1 on, and there are %d%s"
                            .formatted(
                                    LEAST_COUNTS,
                                    counts,
                                    counts < series.given().size()
                                            ? "; give an earlier startDate to use the others"
                                            : ""));
        }
    }

    private void checkSize(StudyContext context) {
        int maxDays = context.draft().maxDays();
        if (today() > maxDays || lastDay() > maxDays) {
            context.faults()
                    .add(
                            "/study/observed",
                            ErrorCode.LIMIT,
                            "the counts end on day %s, so the forecast would pass the limit of %s days; start later"
                                    .formatted(Text.count(today()), Text.count(maxDays)));
            return;
        }
        if (observed.stream().mapToInt(series -> series.counts().size()).sum() > MOST_COUNTS) {
            context.faults()
                    .add(
                            "/study/observed",
                            ErrorCode.LIMIT,
                            "a forecast takes at most %s counts; give only the latest, or add days up into weeks"
                                    .formatted(Text.count(MOST_COUNTS)));
        }
        double periods = observed.stream()
                .mapToInt(series -> periodsAfter(series).size())
                .sum();
        double weeks = Math.max(
                        lastDay(),
                        context.draft().hasDays() ? context.draft().timeline().lastDay() : 0)
                / (double) WEEK;
        // A period's days and dates take about as much room as five numbers.
        if (variants.size() * (periods + weeks) * (quantiles.size() + 5) + backtest.count() * periods * 10
                > MOST_NUMBERS) {
            context.faults()
                    .add(
                            "/study",
                            ErrorCode.LIMIT,
                            "its periods, quantiles, variants and backtest rounds come to more than the limit of %s numbers for one summary; ask for fewer of them"
                                    .formatted(Text.count(MOST_NUMBERS)));
        }
    }
}

package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.Breakdown;
import io.epistream.protocol.request.Drifting;
import io.epistream.protocol.result.Backtest;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.numerics.IntervalScore;
import io.epistream.simulation.studies.bands.Columns;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Workbench;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Repeats a forecast from earlier days, each with only the counts known by then, and scores it on those that followed. */
final class Backtester {
    private static final List<Double> LEVELS = IntervalScore.LEVELS;
    private static final List<Double> SHOWN = List.of(0.025, 0.25, 0.5, 0.75, 0.975);

    private final Forecast study;
    private final Drifting drifting;
    /** The earliest first. */
    private final List<Forecast> rounds;

    /** One period of one round, with the count that came. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Scored(int knownDay, Count count, double[] quantiles, double[] carried) {
        int weeksAhead() {
            return (count.lastDay() - knownDay + Forecast.WEEK - 1) / Forecast.WEEK;
        }

        double at(double level) {
            return quantiles[LEVELS.indexOf(level)];
        }

        double holds(double low, double high) {
            return at(low) <= count.value() && count.value() <= at(high) ? 1 : 0;
        }
    }

    Backtester(Forecast study, Drifting drifting) {
        this.study = study;
        this.drifting = drifting;
        int lastCounted =
                study.observed().stream().mapToInt(Observed::lastDay).max().orElseThrow();
        Map<Integer, Forecast> byToday = new TreeMap<>();
        for (int back = 1; back <= study.backtest().count(); back++) {
            study.asOf(lastCounted - back * study.backtest().everyDays(), LEVELS)
                    .ifPresent(round -> byToday.put(round.today(), round));
        }
        rounds = List.copyOf(byToday.values());
    }

    int rounds() {
        return rounds.size();
    }

    /** From a round to the quantiles of each series and period, one after another; nothing if there is no forecast. */
    Step step() {
        return new Step("backtest", (round, input, runner) -> {
            Trajectories trajectories = new Trajectories(rounds.get(round), drifting, 0);
            Runs runs = Runs.within(runner);
            return Posterior.of(trajectories, runs, runner::checkpoint)
                    .map(posterior -> quantiles(trajectories, posterior, runs))
                    .orElse(Step.NOTHING);
        });
    }

    private static double[] quantiles(Trajectories trajectories, Posterior posterior, Runs runs) {
        Projection projection = new Projection(trajectories, new Columns(List.of(), 0, false, false, Breakdown.NONE));
        List<double[]> rows = runs.take(
                projection.step(),
                posterior.draws().stream()
                        .map(draw -> Projection.inputOf(0, false, draw.position()))
                        .toList());
        int[] valid = IntStream.range(0, rows.size())
                .filter(i -> Projection.isValid(rows.get(i)))
                .toArray();
        Reports reports = new Reports(
                trajectories,
                projection,
                Arrays.stream(valid).mapToObj(posterior.draws()::get).toList(),
                Arrays.stream(valid).mapToObj(rows::get).toList());
        return valid.length == 0
                ? Step.NOTHING
                : IntStream.range(0, trajectories.study().observed().size())
                        .boxed()
                        .flatMap(series -> reports.ahead(series).stream())
                        .flatMapToDouble(range -> Arrays.stream(range.quantiles()))
                        .toArray();
    }

    /** Series → its scores; null if no backtest was asked for. */
    @Nullable
    Map<String, Backtest> run(Workbench bench) {
        if (study.backtest().count() == 0) {
            return null;
        }
        List<double[]> outputs = bench.map(step(), rounds.size(), round -> Step.NOTHING);
        long made = outputs.stream().filter(output -> output.length > 0).count();
        if (made < study.backtest().count()) {
            bench.findings()
                    .warn(
                            WarningCode.SHORT_BACKTEST.saying(
                                    "the backtest has %d of its %d rounds: %s"
                                            .formatted(
                                                    made,
                                                    study.backtest().count(),
                                                    made < rounds.size()
                                                            ? "on some dates the model couldn't be brought near the counts"
                                                            : "each needs three counts before it, and a new one since the round before")));
        }
        Map<String, Backtest> backtests = new LinkedHashMap<>();
        for (int series = 0; series < study.names().size(); series++) {
            List<Scored> scored = new ArrayList<>();
            for (int round = 0; round < rounds.size(); round++) {
                scored.addAll(score(rounds.get(round), series, outputs.get(round)));
            }
            backtests.put(study.names().get(series), sumUp(scored));
        }
        return backtests;
    }

    private List<Scored> score(Forecast round, int series, double[] output) {
        Observed all = study.observed().get(series);
        Observed known = round.observed().get(series);
        Map<Integer, Count> byLastDay = all.counts().stream().collect(Collectors.toMap(Count::lastDay, count -> count));
        CarriedForward carried = new CarriedForward(known);
        int at = LEVELS.size()
                * round.observed().subList(0, series).stream()
                        .mapToInt(earlier -> round.periodsAfter(earlier).size())
                        .sum();
        List<Scored> scored = new ArrayList<>();
        for (Count period : round.periodsAfter(known)) {
            Count count = byLastDay.get(period.lastDay());
            if (output.length > 0
                    && count != null
                    && (count.days() == period.days() || all.field().kind() != Field.Kind.FLOW)) {
                double revised = all.isRunningTotal()
                        ? count.value()
                        : Math.rint(count.value() / study.completeness(all, count));
                scored.add(new Scored(
                        known.lastDay(),
                        new Count(period.firstDay(), period.lastDay(), revised),
                        Arrays.copyOfRange(output, at, at + LEVELS.size()),
                        carried.quantiles(period.lastDay())));
            }
            at += LEVELS.size();
        }
        return scored;
    }

    private Backtest sumUp(List<Scored> scored) {
        Map<String, Backtest.Score> byWeeks = new LinkedHashMap<>();
        grouped(scored, Scored::weeksAhead).forEach((weeks, some) -> byWeeks.put(String.valueOf(weeks), scoreOf(some)));
        Periods periods = new Periods(drifting.draft().timeline(), SHOWN);
        return new Backtest(
                scoreOf(scored),
                byWeeks,
                grouped(scored, Scored::knownDay).entrySet().stream()
                        .map(round -> new Backtest.Round(
                                round.getKey(),
                                periods.timeline().dateOf(round.getKey()),
                                round.getValue().stream()
                                        .map(one -> periods.of(
                                                one.count(),
                                                SHOWN.stream()
                                                        .mapToDouble(one::at)
                                                        .toArray()))
                                        .toList()))
                        .toList());
    }

    private static Map<Integer, List<Scored>> grouped(List<Scored> scored, Function<Scored, Integer> key) {
        return scored.stream().collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()));
    }

    private static Backtest.Score scoreOf(List<Scored> scored) {
        double ours = mean(
                scored,
                one -> IntervalScore.of(LEVELS, one.quantiles(), one.count().value()));
        double carried = mean(
                scored,
                one -> IntervalScore.of(LEVELS, one.carried(), one.count().value()));
        return new Backtest.Score(
                scored.size(),
                ours,
                carried,
                carried > 0 ? ours / carried : Double.NaN,
                mean(scored, one -> one.holds(0.25, 0.75)),
                mean(scored, one -> one.holds(0.025, 0.975)));
    }

    private static double mean(List<Scored> scored, ToDoubleFunction<Scored> value) {
        return scored.stream().mapToDouble(value).average().orElse(Double.NaN);
    }
}

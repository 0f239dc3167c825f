package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.result.Saving;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.studies.bands.Columns;
import io.epistream.simulation.studies.counts.Series;
import io.epistream.simulation.work.Runner;
import io.epistream.simulation.work.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/**
 * One draw's whole run, as a row of numbers: the expected count of each series in each period, the reproduction number of
 * each week, and the outcomes that a variant can spare, which are NaN if it can't be run. Its {@link Columns} come before.
 */
final class Projection {
    private static final List<Saving> SAVINGS = List.of(Saving.values());

    private final Trajectories trajectories;
    private final Columns columns;
    /** Series → its periods: those of its counts, and then those to forecast. */
    private final List<List<Count>> periods = new ArrayList<>();

    private final int[] firstColumns;
    private final List<Count> weeks;

    Projection(Trajectories trajectories, Columns columns) {
        this.trajectories = trajectories;
        this.columns = columns;
        List<Series> series = trajectories.evidence().series();
        firstColumns = new int[series.size() + 1];

        for (int i = 0; i < series.size(); i++) {
            periods.add(Stream.concat(
                            series.get(i).counts().stream(),
                            trajectories.study().periodsAfter(series.get(i).observed()).stream())
                    .toList());
            firstColumns[i + 1] = firstColumns[i] + periods.get(i).size();
        }
        int firstWeekEnds = trajectories.unknowns().firstWeekEnds();
        weeks = IntStream.range(0, trajectories.unknowns().weeks())
                .map(week -> firstWeekEnds + Forecast.WEEK * week)
                .mapToObj(last -> new Count(
                        Math.max(1, last - Forecast.WEEK + 1), Math.min(last, trajectories.days()), Double.NaN))
                .toList();
    }

    static double[] inputOf(int variant, boolean wantsReproduction, double[] position) {
        return MathArrays.concatenate(new double[] {variant, wantsReproduction ? 1 : 0}, position);
    }

    Step step() {
        return new Step(
                "project",
                (index, input, runner) -> run(
                        trajectories.study().variants().get((int) input[0]),
                        input[1] > 0,
                        Arrays.copyOfRange(input, 2, input.length),
                        runner));
    }

    private double[] run(Variant variant, boolean wantsReproduction, double[] position, Runner runner) {
        double[] days = new double[columns.width()];
        double[] row = new double[width()];
        Arrays.fill(row, Double.NaN);
        Scenario scenario = trajectories.scenario(trajectories.setup(position, variant), position);
        Trajectories.Daily daily = trajectories.new Daily(position, trajectories.days());
        DayListener recorder = columns.width() > 0 ? columns.recorder(days) : DayListener.NONE;
        Outcome outcome = scenario == null
                ? null
                : Trajectories.attempt(
                        scenario,
                        (day, epidemic) -> {
                            daily.onDay(day, epidemic);
                            recorder.onDay(day, epidemic);
                            int week = (day + Forecast.WEEK - 1 - weeks.get(0).lastDay()) / Forecast.WEEK;
                            if (wantsReproduction
                                    && day
                                            == (weeks.get(week).firstDay()
                                                            + weeks.get(week).lastDay())
                                                    / 2) {
                                row[columnOfWeek(week)] = epidemic.reproductionNumber();
                            }
                        },
                        runner);
        if (outcome != null) {
            for (int series = 0; series < periods.size(); series++) {
                for (int i = 0; i < periods.get(series).size(); i++) {
                    row[columnOf(series, i)] =
                            daily.over(series, periods.get(series).get(i));
                }
            }
            SAVINGS.forEach(saving -> row[columnOf(saving)] = outcome.get(saving.measure()));
        }
        return MathArrays.concatenate(days, row);
    }

    int width() {
        return columnOfWeek(weeks.size()) + SAVINGS.size();
    }

    /** A step's output without its days. */
    double[] rowIn(double[] output) {
        return Arrays.copyOfRange(output, columns.width(), output.length);
    }

    static boolean isValid(double[] row) {
        return !Double.isNaN(row[row.length - 1]);
    }

    /** A series' expected count over all the periods that are forecast, or for a stock in the last. */
    double countAhead(int series, double[] row) {
        Series counted = trajectories.evidence().series().get(series);
        int end = periods.get(series).size();
        return Arrays.stream(
                        row,
                        columnOf(series, counted.addsUp() ? counted.counts().size() : end - 1),
                        columnOf(series, end))
                .sum();
    }

    List<Count> periods(int series) {
        return periods.get(series);
    }

    List<Count> weeks() {
        return weeks;
    }

    int columnOf(int series, int period) {
        return firstColumns[series] + period;
    }

    int columnOfWeek(int week) {
        return firstColumns[periods.size()] + week;
    }

    int columnOf(Saving saving) {
        return columnOfWeek(weeks.size()) + SAVINGS.indexOf(saving);
    }
}

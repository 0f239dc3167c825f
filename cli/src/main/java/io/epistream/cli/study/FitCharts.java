package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.ExpectedCount;
import io.epistream.protocol.study.Observed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit over its counts, on the scale of the counts, and on to the end of the run. */
final class FitCharts {
    private final Observed observed;
    private final Line line;
    private final Terms terms;
    private final String field;

    /** Such as " in north", or empty. */
    private final String place;

    FitCharts(Observed observed, String place, Line line, Terms terms) {
        this.place = place;
        this.observed = observed;
        this.line = line;
        this.terms = terms;
        field = observed.field().key();
    }

    /** The counts that the fit expects, day by day; empty if the field was not sent. */
    Optional<double[]> expected(double reportedShare) {
        if (line.fields().contains(ExpectedCount.KEY)
                && terms.field(ExpectedCount.KEY).key().equals(field)) {
            return Optional.of(line.values(ExpectedCount.KEY));
        }
        return line.fields().contains(field)
                ? Optional.of(Arrays.stream(line.values(field))
                        .map(value -> reportedShare * value)
                        .toArray())
                : Optional.empty();
    }

    Stream<Chart> charts(double reportedShare) {
        return expected(reportedShare).stream().flatMap(expected -> charts(reportedShare, expected));
    }

    private Stream<Chart> charts(double reportedShare, double[] expected) {
        String subject = terms.words(field)
                + place
                + (reportedShare == 1
                        ? ""
                        : " as counted (" + Figures.roughPercent(reportedShare) + " of the model's)");
        String title = subject + ": the fit over its data";
        List<Count> counts = observed.counts().stream()
                .filter(count -> count.lastDay() <= expected.length)
                .toList();
        if (terms.kindOf(field) == Field.Kind.FLOW) {
            return Stream.of(byPeriod(title, counts, expected));
        }
        Chart levels = levels(title, counts, expected);
        return observed.isRunningTotal() && counts.size() > 1
                ? Stream.of(levels, rises(subject, counts, expected))
                : Stream.of(levels);
    }

    private Chart levels(String title, List<Count> counts, double[] expected) {
        double[] seen = new double[expected.length];
        Arrays.fill(seen, Double.NaN);
        counts.forEach(count -> seen[count.lastDay() - 1] = count.value());
        return draw(Chart.ofDays(title, terms.unit(field), line.startDate()), seen, expected);
    }

    /** A running total is fitted by its rises, and a miss that the totals hide shows in them. */
    private Chart rises(String subject, List<Count> totals, double[] expected) {
        List<Count> rises = IntStream.range(1, totals.size())
                .mapToObj(i -> new Count(
                        totals.get(i - 1).lastDay() + 1,
                        totals.get(i).lastDay(),
                        totals.get(i).value() - totals.get(i - 1).value()))
                .toList();
        double[] daily = IntStream.range(0, expected.length)
                .mapToDouble(i -> expected[i] - (i == 0 ? 0 : expected[i - 1]))
                .toArray();
        return byPeriod(subject + ": the fit over its rises", rises, daily);
    }

    /** Each period stands at its last day. Periods of unlike lengths are only comparable as means a day. */
    private Chart byPeriod(String title, List<Count> counts, double[] daily) {
        List<Count> periods = overTheRun(counts, daily.length);
        int[] lengths = periods.stream().mapToInt(Count::days).distinct().toArray();
        ToDoubleFunction<Count> divisor = period -> lengths.length == 1 ? 1 : period.days();
        String unit = lengths.length != 1
                ? "People a day (period's mean)"
                : lengths[0] == 1
                        ? "People a day"
                        : lengths[0] == 7 ? "People a week" : "People in " + lengths[0] + " days";
        return draw(
                Chart.ofDays(title, unit, line.startDate())
                        .at(periods.stream().mapToDouble(Count::lastDay).toArray()),
                periods.stream()
                        .mapToDouble(period -> period.value() / divisor.applyAsDouble(period))
                        .toArray(),
                periods.stream()
                        .mapToDouble(period -> Arrays.stream(daily, period.firstDay() - 1, period.lastDay())
                                        .sum()
                                / divisor.applyAsDouble(period))
                        .toArray());
    }

    /** The counts, with periods as long as their neighbours, and of no value, before, among and after them. */
    private static List<Count> overTheRun(List<Count> counts, int lastDay) {
        List<Count> periods = new ArrayList<>();
        int next = 1;
        int days = 1;
        for (Count count : counts) {
            days = count.days();
            fill(periods, next + (count.firstDay() - next) % days, count.firstDay() - 1, days);
            periods.add(count);
            next = count.lastDay() + 1;
        }
        fill(periods, next, lastDay, days);
        return periods;
    }

    private static void fill(List<Count> periods, int from, int to, int days) {
        for (int first = from; first + days - 1 <= to; first += days) {
            periods.add(new Count(first, first + days - 1, Double.NaN));
        }
    }

    private static Chart draw(Chart chart, double[] seen, double[] fitted) {
        chart.add("Observed", seen, 1, Chart.Style.POINTS);
        chart.add("Fitted", fitted, 0, Chart.Style.LINE);
        return chart;
    }
}

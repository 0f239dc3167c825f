package io.epistream.cli.study;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Outcome;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** How an ensemble's total infections are spread. With chance there are often two humps, which quantiles hide. */
final class FinalSizes {
    private static final int ABOUT_BINS = 40;

    private FinalSizes() {}

    static Stream<Chart> chart(Results results) {
        Map<String, List<Double>> sizes = new LinkedHashMap<>();
        results.runs().forEach(run -> {
            double size = Outcome.of(run).get(Measure.TOTAL_INFECTIONS);
            if (Double.isFinite(size)) {
                sizes.computeIfAbsent(requireNonNullElse(run.variant(), "Runs"), name -> new ArrayList<>())
                        .add(size);
            }
        });
        if (sizes.isEmpty()) {
            return Stream.empty();
        }
        DoubleSummaryStatistics range = sizes.values().stream()
                .flatMap(List::stream)
                .mapToDouble(size -> size)
                .summaryStatistics();
        long width = roundWidth((range.getMax() - range.getMin()) / ABOUT_BINS);
        long first = (long) (range.getMin() / width);
        int bins = (int) ((long) (range.getMax() / width) - first + 1);
        Chart chart = Chart.ofBars(
                "The spread of final sizes" + RunCharts.cutNote(sizes.size(), DayCharts.MOST_LINES),
                "Total infections" + (width == 1 ? "" : " (from, in steps of " + Text.count(width) + ")"),
                "Runs",
                IntStream.range(0, bins)
                        .mapToObj(bin -> Text.count((first + bin) * width))
                        .toList());
        sizes.entrySet().stream().limit(DayCharts.MOST_LINES).forEach(variant -> {
            double[] runs = new double[bins];
            variant.getValue().forEach(size -> runs[(int) ((long) (size / width) - first)]++);
            chart.add(variant.getKey(), runs);
        });
        return Stream.of(chart);
    }

    /** The next of 1, 2, 5, 10, 20… */
    private static long roundWidth(double least) {
        return LongStream.iterate(1, power -> 10 * power)
                .limit(18)
                .flatMap(power -> LongStream.of(power, 2 * power, 5 * power))
                .filter(width -> width >= least)
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }
}

package io.epistream.cli.format;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Line;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.StudyTypes;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The long table of forecast hubs. Horizon h is days 7h − 6 to 7h, dated by its last day; a part of a week is left out. */
final class HubversePrinter implements Printer {
    private static final int WEEK = 7;

    private final Writer out;
    private boolean hasHeader;

    HubversePrinter(Writer out) {
        this.out = out;
    }

    @Override
    public void print(Results results, String source) throws IOException {
        Summary summary = results.summary();
        if (summary.status() != Status.SUCCEEDED) {
            return;
        }
        if (summary.dailyRecords() == 0) {
            throw unfit(summary, "has no daily results; add --set /output/daily=series");
        }
        for (Line line : Line.of(results, Integer.MAX_VALUE)) {
            LocalDate origin = line.startDate();
            if (origin == null) {
                throw unfit(summary, "has no dates; add a startDate, as with --set startDate=2021-01-03");
            }
            for (String field : line.fields()) {
                write(summary, line, origin, field, weeks(summary, line, field));
            }
        }
    }

    /** A flow is summed. Any other field has the value of the week's last day. */
    private static double[] weeks(Summary summary, Line line, String field) {
        double[] days = line.values(field);
        if (days.length < WEEK) {
            throw unfit(summary, "is shorter than a week; give it more days");
        }
        boolean isFlow = new Terms(summary).kindOf(field) == Field.Kind.FLOW;
        Double quantile = line.quantile();
        if (isFlow && quantile != null) {
            // The sum of daily quantiles is not the quantile of the sums, so the ensemble sends these itself.
            List<Double> weekly = weeklyQuantiles(summary, line.name())
                    .getOrDefault(field, Map.of())
                    .get(Ensemble.keyOf(quantile));
            if (weekly == null) {
                throw unfit(
                        summary,
                        "has too many weekly quantiles for its summary (10,000 at most); name fewer output.fields");
            }
            return weekly.stream().mapToDouble(Double::doubleValue).toArray();
        }
        return IntStream.rangeClosed(1, days.length / WEEK)
                .mapToDouble(week -> isFlow ? decimalSum(days, WEEK * (week - 1), WEEK * week) : days[WEEK * week - 1])
                .toArray();
    }

    /** Field → quantile → weeks. */
    private static Map<String, Map<String, List<Double>>> weeklyQuantiles(Summary summary, String name) {
        if (!(StudyTypes.resultOf(summary) instanceof EnsembleResult ensemble)) {
            return Map.of();
        }
        Map<String, EnsembleResult.Entry> variants = requireNonNullElse(ensemble.variants(), Map.of());
        EnsembleResult.Entry variant = variants.get(name);
        return requireNonNullElse(variant == null ? ensemble.weekly() : variant.weekly(), Map.of());
    }

    /** The days were rounded in decimal, and adding them as doubles would bring back digits that mean nothing. */
    private static double decimalSum(double[] values, int from, int to) {
        return Arrays.stream(values, from, to)
                .mapToObj(BigDecimal::valueOf)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue();
    }

    private void write(Summary summary, Line line, LocalDate origin, String target, double[] weeks) throws IOException {
        if (!hasHeader) {
            CsvCells.write(
                    out,
                    Stream.of(
                            "origin_date",
                            "scenario_id",
                            "location",
                            "target",
                            "horizon",
                            "target_date",
                            "output_type",
                            "output_type_id",
                            "value"));
            hasHeader = true;
        }
        String scenario = summary.id() + (line.name().isEmpty() ? "" : "/" + line.name());
        String location = summary.json().at("/labels/location").asText("all");
        Double quantile = line.quantile();
        for (int horizon = 1; horizon <= weeks.length; horizon++) {
            if (Double.isFinite(weeks[horizon - 1])) {
                CsvCells.write(
                        out,
                        Stream.<Object>of(
                                origin,
                                scenario,
                                location,
                                target,
                                horizon,
                                origin.plusWeeks(horizon).minusDays(1),
                                quantile == null ? "mean" : "quantile",
                                quantile == null ? "NA" : quantile,
                                weeks[horizon - 1]));
            }
        }
    }

    private static UsageError unfit(Summary summary, String cause) {
        return new UsageError("--format hubverse can't show request " + Text.quote(summary.id()) + ", which " + cause);
    }
}

package io.epistream.cli.study;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.result.Backtest;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Variant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A forecast: the counts to come, how earlier forecasts did, and what each variant would change. */
final class ForecastView extends View {
    private static final int MOST_SERIES_DRAWN = 20;
    private static final Set<WarningCode> ABOUT_THE_COUNTS = Set.of(
            WarningCode.POOR_FIT,
            WarningCode.OUTLIER,
            WarningCode.OBSERVATIONS_IGNORED,
            WarningCode.COUNTS_LOOK_SUMMED);

    private final ForecastResult result;
    private final Map<String, ForecastResult.Entry> variants;
    private final Map<String, Backtest> backtests;
    private final ForecastCharts charts;

    ForecastView(Results results, ForecastResult result) {
        super(results);
        this.result = result;
        variants = requireNonNullElse(result.variants(), Map.of());
        backtests = requireNonNullElse(result.backtest(), Map.of());
        JsonNode start = summary.request().path("startDate");
        charts = new ForecastCharts(result, terms, start.isTextual() ? LocalDate.parse(start.asText()) : null);
    }

    @Override
    public List<Table> tables() {
        List<Table> tables = new ArrayList<>();
        result.forecast().forEach((series, periods) -> {
            tables.add(new Fan(periods)
                    .table(
                            titleOf(series) + " that will be reported",
                            List.of(new Anchor(
                                    Anchor.WHOLE_TABLE,
                                    result.forecast().size() == 1 ? "" : Text.quote(series),
                                    ABOUT_THE_COUNTS))));
            Stream.ofNullable(backtests.get(series))
                    .filter(backtest -> backtest.overall().periods() > 0)
                    .map(backtest -> scores(series, backtest))
                    .forEach(tables::add);
        });
        variants.forEach((name, variant) -> {
            variant.forecast()
                    .forEach((series, periods) ->
                            tables.add(new Fan(periods).table(titleOf(series) + " with " + name, List.of())));
            tables.add(averted(name, variant));
        });
        result.reproductionNumber().stream()
                .filter(week -> week.firstDay() <= charts.lastCountedDay())
                .reduce((earlier, later) -> later)
                .ifPresent(
                        week -> tables.add(new Fan(List.of(week)).table("The latest reproduction number", List.of())));
        tables.add(new Table(
                "Estimates",
                List.of("Input", "Median", "95% interval"),
                result.estimates().entrySet().stream()
                        .map(input -> List.of(
                                nameOfEstimate(input.getKey()),
                                Figures.of(input.getValue().value()),
                                Figures.of(input.getValue().low()) + " to "
                                        + Figures.of(input.getValue().high())))
                        .toList()));
        return tables;
    }

    private String nameOfEstimate(String path) {
        if (path.startsWith("/study/noise")) {
            return "Noise in the counts"
                    + path.substring("/study/noise".length()).replace("/", " of ");
        }
        return path.startsWith("/study/drift/")
                ? "Drift, " + path.substring("/study/drift/".length())
                : terms.input(path);
    }

    private Table scores(String series, Backtest backtest) {
        int rounds = backtest.rounds().size();
        return new Table(
                titleOf(series) + ": how " + rounds + (rounds == 1 ? " earlier forecast" : " earlier forecasts")
                        + " did (a ratio below 1 beats carrying the last count forward)",
                List.of("Weeks ahead", "Periods", "Score", "Carried forward", "Ratio", "50% held", "95% held"),
                scoresOf(backtest)
                        .map(entry -> List.of(
                                Figures.words(entry.getKey()),
                                Text.count(entry.getValue().periods()),
                                Figures.of(entry.getValue().score()),
                                Figures.of(entry.getValue().baselineScore()),
                                Figures.of(Math.rint(100 * entry.getValue().relativeScore()) / 100),
                                Figures.roughPercent(entry.getValue().coverage50()),
                                Figures.roughPercent(entry.getValue().coverage95())))
                        .toList(),
                List.of(new Anchor(Anchor.WHOLE_TABLE, "", Set.of(WarningCode.SHORT_BACKTEST))));
    }

    private static Stream<Map.Entry<String, Backtest.Score>> scoresOf(Backtest backtest) {
        return Stream.concat(
                backtest.byWeeksAhead().entrySet().stream(), Stream.of(Map.entry("all", backtest.overall())));
    }

    private Table averted(String name, ForecastResult.Entry variant) {
        return new Table(
                "What " + name + " averts",
                Fan.header("Against the baseline", variant.avertedInfections()),
                join(
                        variant.avertedCounts().entrySet().stream()
                                .map(series -> Fan.cells(titleOf(series.getKey()) + ", as counted", series.getValue())),
                        Stream.of(Saving.values())
                                .map(saving -> Fan.cells(terms.heading(saving), variant.saved(saving)))),
                List.of(Anchor.naming(Anchor.WHOLE_TABLE, name)));
    }

    /** A field's name has no spaces. */
    private static String fieldOf(String series) {
        return series.split(" ", 2)[0];
    }

    private String titleOf(String series) {
        return terms.words(fieldOf(series))
                + Text.shorten(series.substring(fieldOf(series).length()), 60);
    }

    @Override
    public List<Chart> charts() {
        return Stream.of(
                        result.forecast().keySet().stream()
                                .limit(MOST_SERIES_DRAWN)
                                .flatMap(series -> charts.of(series, fieldOf(series), titleOf(series))),
                        charts.reproductionNumber(),
                        dayCharts().bands(),
                        partCharts(Map.of()))
                .flatMap(some -> some)
                .toList();
    }

    @Override
    Stream<CsvRow> rowsWithoutDays() {
        List<CsvRow> rows = new ArrayList<>();
        addPeriods(rows, Variant.BASELINE, "forecast", result.forecast());
        variants.forEach((name, variant) -> addPeriods(rows, name, "forecast", variant.forecast()));
        addPeriods(rows, Variant.BASELINE, "fitted", result.fitted());
        addPeriods(rows, Variant.BASELINE, "reproductionNumber", Map.of("", result.reproductionNumber()));
        variants.forEach((name, variant) -> {
            addPeriods(rows, name, "reproductionNumber", Map.of("", variant.reproductionNumber()));
            variant.avertedCounts()
                    .forEach((series, quantiles) ->
                            rows.add(withLevels(rowOf(name, "avertedCounts", series), quantiles)));
            Stream.of(Saving.values())
                    .forEach(saving -> rows.add(withLevels(rowOf(name, saving.key(), ""), variant.saved(saving))));
        });
        result.estimates()
                .forEach((input, interval) -> rows.add(rowOf(Variant.BASELINE, "estimate", "")
                        .put("input", input)
                        .put(interval)));
        backtests.forEach((series, backtest) -> scoresOf(backtest)
                .forEach(entry -> rows.add(rowOf(Variant.BASELINE, "backtest", series)
                        .put("weeksAhead", entry.getKey())
                        .put("periods", entry.getValue().periods())
                        .put("score", entry.getValue().score())
                        .put("baselineScore", entry.getValue().baselineScore())
                        .put("relativeScore", entry.getValue().relativeScore())
                        .put("coverage50", entry.getValue().coverage50())
                        .put("coverage95", entry.getValue().coverage95()))));
        return rows.stream();
    }

    private void addPeriods(
            List<CsvRow> rows, String variant, String figure, Map<String, List<ForecastResult.Period>> bySeries) {
        bySeries.forEach((series, periods) -> periods.forEach(period -> rows.add(withLevels(
                        rowOf(variant, figure, series)
                                .put("firstDay", period.firstDay())
                                .put("lastDay", period.lastDay())
                                .put("firstDate", period.firstDate())
                                .put("lastDate", period.lastDate()),
                        period.quantiles())
                .put("count", period.count()))));
    }

    private CsvRow rowOf(String variant, String figure, String series) {
        return row().put("variant", variant).put("figure", figure).put("series", series);
    }

    private static CsvRow withLevels(CsvRow row, Map<String, Double> quantiles) {
        quantiles.forEach((level, value) -> row.put("q" + level, value));
        return row;
    }

    @Override
    public Optional<String> inSummaryAlone() {
        return Optional.of("the forecast of the counts; these are the model's days")
                .filter(figures -> summary.dailyRecords() > 0);
    }

    @Override
    public int leadingCharts() {
        return 1;
    }
}

package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.Variant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How often each of an ensemble's events happens, in all and region by region. */
final class Likelihoods {
    private static final int MOST_CHARTS = 4;
    private static final int MOST_BARS = 24;

    private final JsonNode events;
    private final Terms terms;

    /** Variant → event → its share of the draws. */
    private final Map<String, Map<String, Interval>> whole = new LinkedHashMap<>();

    /** Event → variant → region → the same. */
    private final Map<String, Map<String, Map<String, Interval>>> byRegion = new LinkedHashMap<>();

    /** {@code events} are as the request has them. */
    Likelihoods(EnsembleResult ensemble, JsonNode events, Terms terms) {
        this.events = events;
        this.terms = terms;
        add(Variant.BASELINE, ensemble.probabilities(), ensemble.probabilitiesByRegion());
        requireNonNullElse(ensemble.variants(), Map.<String, EnsembleResult.Entry>of())
                .forEach((name, variant) -> add(name, variant.probabilities(), variant.probabilitiesByRegion()));
    }

    private void add(
            String variant,
            @Nullable Map<String, Interval> shares,
            @Nullable Map<String, Map<String, Interval>> regional) {
        if (shares != null) {
            whole.put(variant, shares);
        }
        if (regional != null) {
            regional.forEach((event, regions) -> byRegion.computeIfAbsent(event, unseen -> new LinkedHashMap<>())
                    .put(variant, regions));
        }
    }

    List<Table> tables() {
        List<List<String>> rows = new ArrayList<>();
        whole.forEach((variant, shares) -> shares.forEach((event, share) -> rows.add(List.of(
                event, meaningOf(events.path(event)), variant, Figures.roughPercent(share.value()), range(share)))));
        List<Table> tables = new ArrayList<>();
        if (!rows.isEmpty()) {
            tables.add(
                    new Table("How likely", List.of("Event", "Means", "Variant", "Probability", "95% interval"), rows));
        }
        byRegion.forEach((event, variants) -> tables.add(new Table(
                "How likely by region: " + event + " (95% interval)",
                View.join(Stream.of("Region"), variants.keySet().stream()),
                likeliestFirst(variants)
                        .map(region -> View.join(
                                Stream.of(region),
                                variants.values().stream()
                                        .map(shares -> requireNonNull(shares.get(region)))
                                        .map(share -> Figures.roughPercent(share.value()) + " (" + range(share) + ")")))
                        .toList())));
        return tables;
    }

    private static String range(Interval share) {
        return Figures.roughPercent(share.low()) + " to " + Figures.roughPercent(share.high());
    }

    /** In the baseline. */
    private static Stream<String> likeliestFirst(Map<String, Map<String, Interval>> variants) {
        return requireNonNull(variants.get(Variant.BASELINE)).entrySet().stream()
                .sorted(Comparator.comparingDouble(region -> -region.getValue().value()))
                .map(Map.Entry::getKey);
    }

    private String meaningOf(JsonNode event) {
        String names = String.join(", ", StructureShape.namesIn(event));
        String place = event.has("each")
                ? " in any region" + (names.isEmpty() ? "" : " (" + names + ")")
                : names.isEmpty() ? "" : " in " + names;
        return boundOf(event) + Text.shorten(place, 80);
    }

    private String boundOf(JsonNode event) {
        return terms.words(terms.outcome(event.path("outcome").asText()))
                + Stream.of("above", "below")
                        .filter(event::hasNonNull)
                        .map(side -> " " + side + " " + Figures.exact(event.path(side)))
                        .collect(Collectors.joining(" and"))
                + (event.has("per") ? " per " + Figures.of(event.path("per").asDouble()) : "");
    }

    Stream<Chart> charts() {
        return byRegion.entrySet().stream().limit(MOST_CHARTS).map(event -> bars(event.getKey(), event.getValue()));
    }

    private Chart bars(String event, Map<String, Map<String, Interval>> variants) {
        List<String> all = likeliestFirst(variants).toList();
        int lines = Math.min(variants.size(), DayCharts.MOST_LINES);
        List<String> regions = all.subList(0, Math.min(all.size(), MOST_BARS / Math.max(2, lines)));
        Chart chart = Chart.ofBars(
                "How likely by region: " + event + " (" + boundOf(events.path(event)) + ")"
                        + (regions.size() < all.size()
                                ? ", in the %d likeliest of %d".formatted(regions.size(), all.size())
                                : "")
                        + RunCharts.cutNote(variants.size(), lines),
                "Region",
                "Probability (%)",
                regions.stream().map(Text::printable).toList());
        variants.entrySet().stream().limit(lines).forEach(variant -> {
            Function<ToDoubleFunction<Interval>, double[]> percents = end -> regions.stream()
                    .mapToDouble(region -> 100
                            * end.applyAsDouble(
                                    requireNonNull(variant.getValue().get(region))))
                    .toArray();
            chart.add(variant.getKey(), percents.apply(Interval::value));
            chart.whiskers(percents.apply(Interval::low), percents.apply(Interval::high));
        });
        return chart;
    }

    List<CsvRow> rows(Supplier<CsvRow> blank) {
        List<CsvRow> rows = new ArrayList<>();
        whole.forEach((variant, shares) -> shares.forEach((event, share) ->
                rows.add(blank.get().put("variant", variant).put("event", event).put(share))));
        byRegion.forEach((event, variants) ->
                variants.forEach((variant, shares) -> shares.forEach((region, share) -> rows.add(blank.get()
                        .put("variant", variant)
                        .put("event", event)
                        .put(share)
                        .put("region", region)))));
        return rows;
    }
}

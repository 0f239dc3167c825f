package io.epistream.cli.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.Results;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.Structure;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A result's curves, for the whole population and for its parts. With {@code output.by} only the parts are sent, and are
 * added up here where that is sound: never for ratios, formulas or quantiles.
 */
public final class Curves {
    private final List<Line> sent;
    private final List<String> additive;

    /** Reads the first {@code most} curves of each part. */
    public Curves(Results results, Terms terms, int most) {
        sent = results.summary().dailyRecords() == 0 ? List.of() : Line.of(results, most * terms.curvesARun());
        additive = sent.stream()
                .limit(1)
                .filter(line -> line.quantile() == null && !line.part().isEmpty())
                .flatMap(line -> line.fields().stream())
                .filter(terms::countsPeople)
                .toList();
    }

    public List<Line> whole() {
        return by(false, false);
    }

    /** A lone run's curve for just these strata, if it can be made of those that were sent. */
    public Optional<Line> covering(Selection wanted, Structure structure) {
        Set<Integer> strata = Arrays.stream(wanted.strata()).boxed().collect(Collectors.toSet());
        List<Line> inside = sent.stream()
                .filter(line ->
                        Arrays.stream(structure.select(line.places()).strata()).allMatch(strata::contains))
                .toList();
        if (inside.stream()
                        .mapToInt(line -> structure.select(line.places()).strata().length)
                        .sum()
                != strata.size()) {
            return Optional.empty();
        }
        return Optional.of(inside.size() == 1 ? inside.get(0) : Line.sum(inside, additive, false, false));
    }

    /** The ways to part the population that can be shown: by group and by region, or else as it was sent. */
    public List<List<Line>> partings() {
        if (sent.isEmpty() || sent.get(0).part().isEmpty()) {
            return List.of();
        }
        List<List<Line>> partings = Stream.of(by(true, false), by(false, true))
                .filter(lines -> !lines.isEmpty())
                .toList();
        return partings.isEmpty() ? List.of(sent) : partings;
    }

    private List<Line> by(boolean group, boolean region) {
        if (sent.isEmpty()) {
            return sent;
        }
        boolean hasGroups = sent.get(0).group() != null;
        boolean hasRegions = sent.get(0).region() != null;
        if (hasGroups == group && hasRegions == region) {
            return sent;
        }
        if (additive.isEmpty() || (group && !hasGroups) || (region && !hasRegions)) {
            return List.of();
        }
        return split(
                        sent,
                        line -> List.of(
                                line.name(),
                                group ? requireNonNull(line.group()) : "",
                                region ? requireNonNull(line.region()) : ""))
                .stream()
                .map(parts -> Line.sum(parts, additive, group, region))
                .toList();
    }

    /** One curve for each part of each run or variant. Of quantiles, it is the one nearest to the median. */
    public static List<List<Line>> middlesByRun(List<Line> lines) {
        Comparator<Line> fromMedian =
                Comparator.comparingDouble(line -> Math.abs(requireNonNullElse(line.quantile(), 0.5) - 0.5));
        return split(lines, Line::name).stream()
                .map(run -> split(run, Line::part).stream()
                        .map(levels -> Collections.min(levels, fromMedian))
                        .toList())
                .toList();
    }

    /** In the order in which each key first comes. */
    public static List<List<Line>> split(List<Line> lines, Function<Line, Object> key) {
        return List.copyOf(lines.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    /** "group", "region", or "region and group". */
    public static String kindOf(Line part) {
        return part.region() == null ? "group" : part.group() == null ? "region" : "region and group";
    }
}

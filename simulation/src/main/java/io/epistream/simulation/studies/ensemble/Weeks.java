package io.epistream.simulation.studies.ensemble;

import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.study.Ensemble;
import io.epistream.simulation.studies.bands.Columns;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers one variant's weekly quantiles: the whole population's, and then those of each part that has them. */
final class Weeks {
    private final Columns columns;

    /** Each is field → quantile → one value a week. */
    private final List<Map<String, Map<String, List<Double>>>> tables;

    Weeks(Columns columns) {
        this.columns = columns;
        tables = Stream.<Map<String, Map<String, List<Double>>>>generate(LinkedHashMap::new)
                .limit(1L + columns.summedParts().size())
                .toList();
    }

    /** {@code row} has each column's quantile at this level. */
    void add(double level, double[] row) {
        for (int i = 0; i < tables.size(); i++) {
            Map<String, Map<String, List<Double>>> table = tables.get(i);
            columns.weeks(row, i)
                    .forEach((field, weeks) -> table.computeIfAbsent(field, unseen -> new LinkedHashMap<>())
                            .put(
                                    Ensemble.keyOf(level),
                                    Arrays.stream(weeks).boxed().toList()));
        }
    }

    @Nullable
    Map<String, Map<String, List<Double>>> ofWhole() {
        return tables.get(0).isEmpty() ? null : tables.get(0);
    }

    @Nullable
    List<EnsembleResult.PartWeeks> ofParts() {
        List<Selection> parts = columns.summedParts();
        return parts.isEmpty() || ofWhole() == null
                ? null
                : IntStream.range(0, parts.size())
                        .mapToObj(i -> new EnsembleResult.PartWeeks(
                                parts.get(i).group(), parts.get(i).region(), tables.get(1 + i)))
                        .toList();
    }
}

package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Ensemble;
import io.epistream.simulation.numerics.Quantiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Puts quantiles into the form of the result. */
record Periods(Timeline timeline, List<Double> levels) {
    List<ForecastResult.Period> of(List<Reports.Range> ranges) {
        return ranges.stream()
                .map(range -> of(range.period(), range.quantiles()))
                .toList();
    }

    ForecastResult.Period of(Count days, double[] quantiles) {
        return new ForecastResult.Period(
                days.firstDay(),
                days.lastDay(),
                timeline.dateOf(days.firstDay()),
                timeline.dateOf(days.lastDay()),
                byLevel(quantiles),
                Double.isNaN(days.value()) ? null : days.value());
    }

    /** Level → the quantile of the values that are not NaN. */
    Map<String, Double> quantilesOf(DoubleStream values) {
        return byLevel(Quantiles.ofValid(levels, values.toArray()));
    }

    private Map<String, Double> byLevel(double[] quantiles) {
        Map<String, Double> byLevel = new LinkedHashMap<>();
        for (int i = 0; i < quantiles.length; i++) {
            byLevel.put(Ensemble.keyOf(levels.get(i)), quantiles[i]);
        }
        return byLevel;
    }
}

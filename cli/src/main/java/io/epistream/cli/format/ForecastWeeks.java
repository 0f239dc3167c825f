package io.epistream.cli.format;

import static io.epistream.cli.format.HubverseRequests.WEEK;
import static io.epistream.cli.format.HubverseRequests.refusal;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Forecast;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A forecast's quantiles in the hubverse format. Its weeks start on the day after the last value. */
final class ForecastWeeks {
    private ForecastWeeks() {}

    static List<Weeks> of(Summary summary, ForecastResult result, String location) {
        Request request = new RequestReader(Limits.DEFAULT)
                .read(summary.id(), null, Json.bytes(summary.request()))
                .request();
        if (request == null || !(request.study() instanceof Forecast forecast)) {
            throw refusal(summary.id(), "is past the usual limits of a request; use --format summary-csv");
        }
        HubverseRequests.obstacle(request).ifPresent(cause -> {
            throw refusal(summary.id(), cause);
        });
        LocalDate origin =
                requireNonNull(request.scenario().timeline().startDate()).plusDays(forecast.today());
        Map<String, Map<String, List<ForecastResult.Period>>> scenarios = new LinkedHashMap<>();
        scenarios.put(summary.id(), result.forecast());
        requireNonNullElse(result.variants(), Map.<String, ForecastResult.Entry>of())
                .forEach((name, variant) -> scenarios.put(summary.id() + "/" + name, variant.forecast()));
        Set<String> regions = request.echo()
                .at("/structure/regions")
                .valueStream()
                .map(region -> region.path("name").asText())
                .collect(Collectors.toSet());
        JsonNode written = request.echo().at("/study/observed");
        List<Weeks> all = new ArrayList<>();
        scenarios.forEach((scenario, bySeries) -> {
            for (int i = 0; i < forecast.names().size(); i++) {
                List<String> strata = StructureShape.namesIn(written.isArray() ? written.path(i) : written);
                String region = strata.stream().filter(regions::contains).collect(Collectors.joining("+"));
                String group =
                        strata.stream().filter(name -> !regions.contains(name)).collect(Collectors.joining("+"));
                List<ForecastResult.Period> weeks = requireNonNull(
                                bySeries.get(forecast.names().get(i)))
                        .stream()
                        .filter(period -> period.lastDay() > forecast.today()
                                && (period.lastDay() - forecast.today()) % WEEK == 0)
                        .toList();
                for (double level : forecast.quantiles()) {
                    all.add(new Weeks(
                            origin,
                            scenario,
                            region.isEmpty() ? location : region,
                            group.isEmpty() ? null : group,
                            forecast.observed().get(i).field().key(),
                            level,
                            weeks.stream()
                                    .map(week -> week.quantiles().getOrDefault(Ensemble.keyOf(level), Double.NaN))
                                    .toList()));
                }
            }
        });
        return all;
    }
}

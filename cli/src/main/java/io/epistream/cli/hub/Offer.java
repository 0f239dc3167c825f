package io.epistream.cli.hub;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Observed;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one series of a forecast will give, as its request shows before it is computed.
 *
 * @param series its name in the result
 * @param strata the regions and groups that it counts; none for everyone
 * @param today the last day of the last value, even if that is null
 * @param lastCounted the last day of the last count
 * @param days the length of each period to come
 * @param ends their last days
 */
record Offer(
        String series,
        Observed observed,
        List<String> strata,
        JsonNode labels,
        LocalDate today,
        LocalDate lastCounted,
        int days,
        List<LocalDate> ends,
        List<Double> levels) {
    static List<Offer> of(Request request, JsonNode labels, @Nullable String field) {
        if (!(request.study() instanceof Forecast forecast)) {
            throw new Misfit(
                    "a hub takes the counts to come, and its study.type is not \"forecast\"; leave out --hub for other studies");
        }
        LocalDate start = request.scenario().timeline().startDate();
        if (start == null) {
            throw new Misfit("it has no dates; add a startDate");
        }
        List<String> fields = forecast.extraFields().stream().map(Field::key).toList();
        if (field == null ? fields.size() > 1 : !fields.contains(field)) {
            throw new Misfit("it forecasts %s; say with --hub-field which of them the hub is to get"
                    .formatted(Misfit.list(fields)));
        }
        LocalDate dayZero = start.minusDays(1);
        JsonNode written = request.echo().at("/study/observed");
        List<Offer> offers = new ArrayList<>();
        for (int i = 0; i < forecast.observed().size(); i++) {
            Observed series = forecast.observed().get(i);
            List<Count> periods = forecast.periodsAfter(series);
            if (field == null || field.equals(series.field().key())) {
                offers.add(new Offer(
                        forecast.names().get(i),
                        series,
                        StructureShape.namesIn(written.isArray() ? written.path(i) : written),
                        labels,
                        dayZero.plusDays(forecast.today()),
                        dayZero.plusDays(series.lastDay()),
                        periods.get(0).days(),
                        periods.stream()
                                .map(period -> dayZero.plusDays(period.lastDay()))
                                .toList(),
                        forecast.quantiles()));
            }
        }
        return offers;
    }

    boolean isFlow() {
        return observed.field().kind() == Field.Kind.FLOW;
    }

    @Nullable
    String label(String name) {
        return labels.hasNonNull(name) ? labels.path(name).asText() : null;
    }
}

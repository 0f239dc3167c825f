package io.epistream.cli.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Observed;
import io.epistream.worker.settings.UsageError;
import java.util.Optional;
import java.util.stream.Stream;

/** What the hubverse format needs of a request, as far as that can be told before it is computed. */
final class HubverseRequests {
    static final int WEEK = 7;
    static final String NO_DAYS = "has no daily results; add --set /output/daily=series";
    static final String NO_DATES = "has no dates; add a startDate, as with --set startDate=2021-01-03";
    static final String TOO_SHORT = "is shorter than a week; give it more days";
    static final String TOO_MANY_QUANTILES =
            "has too many weekly quantiles for its summary (10,000 at most); name fewer output.fields";

    static final String NO_WEEKS_BY_PART =
            "is an ensemble with output.by, whose weekly quantiles of flows are the whole population's; leave out output.by, or name no flow in output.fields";

    static final String NO_WEEKS =
            "doesn't forecast whole weeks from its last value on, and quantiles of days can't be added up; give it weekly counts, or use --format summary-csv";

    private HubverseRequests() {}

    /** Why its results could not be exported. */
    static Optional<String> obstacle(Request request) {
        if (request.study() instanceof Forecast forecast) {
            return request.scenario().timeline().startDate() == null
                    ? Optional.of(NO_DATES)
                    : Optional.of(NO_WEEKS)
                            .filter(cause ->
                                    !forecast.observed().stream().allMatch(series -> givesWeeks(forecast, series)));
        }
        if (request.output().daily() == Output.Daily.NONE) {
            return Optional.of(NO_DAYS);
        }
        if (valuesOf("startDate", request).anyMatch(Json::isAbsent)) {
            return Optional.of(NO_DATES);
        }
        if (valuesOf("days", request).anyMatch(days -> days.isNumber() && days.asInt() < WEEK)) {
            return Optional.of(TOO_SHORT);
        }
        if (request.study() instanceof Ensemble ensemble) {
            if (flows(request) > 0 && !request.output().by().curves().isEmpty()) {
                return Optional.of(NO_WEEKS_BY_PART);
            }
            double curves =
                    (double) ensemble.variants().size() * ensemble.quantiles().size();
            int weeks = request.scenario().timeline().lastDay() / WEEK;
            if (curves * flows(request) * weeks > Ensemble.MOST_WEEKLY_NUMBERS) {
                return Optional.of(TOO_MANY_QUANTILES);
            }
        }
        return Optional.empty();
    }

    /** Whether one of its periods is the week after the last value, or for a stock ends with that week. */
    private static boolean givesWeeks(Forecast forecast, Observed series) {
        return forecast.periodsAfter(series).stream()
                .anyMatch(period -> period.lastDay() == forecast.today() + WEEK
                        && (series.field().kind() != Field.Kind.FLOW || period.days() == WEEK));
    }

    /** Whether weeks would be sums of rounded days. An ensemble or a forecast sums its own, before it rounds. */
    static boolean sumsRoundedDays(Request request) {
        return request.output().decimals() != Output.FULL
                && !(request.study() instanceof Ensemble || request.study() instanceof Forecast)
                && flows(request) > 0;
    }

    static UsageError refusal(String name, String cause) {
        return new UsageError("--format hubverse can't show request " + Text.quote(name) + ", which " + cause);
    }

    private static long flows(Request request) {
        return request.output().fields().stream()
                .filter(field -> field.kind() == Field.Kind.FLOW)
                .count();
    }

    /** What the runs have for a key of the request. Where a study's path sets it, only the results can tell. */
    private static Stream<JsonNode> valuesOf(String key, Request request) {
        JsonNode study = request.echo().path("study");
        if (study.findValuesAsText("path").stream()
                .anyMatch(path -> Names.fold(path).replace("/", "").equalsIgnoreCase(key))) {
            return Stream.empty();
        }
        return Stream.concat(
                Stream.of(request.echo().path(key)),
                study.path("variants")
                        .valueStream()
                        .filter(patch -> patch.has(key))
                        .map(patch -> patch.path(key)));
    }
}

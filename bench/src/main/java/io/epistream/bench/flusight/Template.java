package io.epistream.bench.flusight;

import static io.epistream.simulation.numerics.IntervalScore.LEVELS;
import static java.time.temporal.ChronoUnit.DAYS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.RequestEditor;
import java.time.LocalDate;

/** The one request for every location and round. Only its dates, its population and its counts change. */
final class Template {
    private final ScenarioRequest request;
    private final LocalDate startDate;
    private final LocalDate firstDate;
    private final Season season;

    Template(ScenarioRequest request) {
        RequestEditor written = RequestEditor.open(request.toJson());
        if (written == null
                || !written.get("/startDate").isTextual()
                || !written.get("/study/observed/firstDate").isTextual()
                || written.get("/study/observed/period").asInt() != 7) {
            throw new IllegalArgumentException(
                    "the request must be a forecast with a startDate, and one observed series with a firstDate and a period of 7");
        }
        this.request = Json.isAbsent(written.get("/study/quantiles"))
                ? request.with("/study/quantiles", Json.mapper().valueToTree(LEVELS))
                : request;
        startDate = LocalDate.parse(written.get("/startDate").asText());
        firstDate = LocalDate.parse(written.get("/study/observed/firstDate").asText());
        season = Season.of(
                firstDate.plusWeeks(written.get("/study/observed/values").size()));
    }

    /** With the counts up to the week before the round, and null for any that are not known. */
    ScenarioRequest at(LocalDate round, String location, double population, Archive.Counts known) {
        if (firstDate.plusDays(6).getDayOfWeek() != round.getDayOfWeek()) {
            throw new IllegalArgumentException("the request's weeks end on another weekday than the round of " + round);
        }
        LocalDate samePoint = firstDate.plusYears(Season.of(round).firstYear() - season.firstYear());
        long weeks = Math.round(DAYS.between(firstDate, samePoint) / 7.0);
        ArrayNode values = Json.array();
        for (LocalDate end = firstDate.plusWeeks(weeks).plusDays(6); end.isBefore(round); end = end.plusWeeks(1)) {
            values.add(Json.number(known.of(location, end)));
        }
        JsonNode shifted = Json.text(firstDate.plusWeeks(weeks).toString());
        return request.startDate(startDate.plusWeeks(weeks))
                .with("/parameters/population", Json.number(population))
                .with("/study/observed/firstDate", shifted)
                .with("/study/observed/values", values);
    }
}

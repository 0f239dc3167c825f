package io.epistream.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.epistream.cli.observed.Series;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Consumer;

/** Gives a request without a {@code startDate} one that lets the model have cases by the time that the file does. */
final class EarlyStart {
    private static final int DAYS_TRIED = 120;
    /** Day 1's cases all show at once, and it takes a couple of generations for that to even out. */
    private static final int DAYS_TO_SETTLE = 14;

    /** A forecast estimates the cases at the start, and needs only time for them to pass through the delays. */
    private static final int FORECAST_LEAD = 28;

    private EarlyStart() {}

    static void chooseForForecast(RequestEditor request, Series counts, Consumer<String> notes) {
        LocalDate start = counts.firstDate().minusDays(FORECAST_LEAD);
        request.set("/startDate", Json.text(start.toString()));
        notes.accept(
                "the request has no startDate, so day 1 is %s, %d days before the counts begin, which lets the model's delays fill; --set startDate=DATE chooses another"
                        .formatted(start, FORECAST_LEAD));
    }

    static void chooseForFit(RequestEditor request, Series counts, Consumer<String> notes) {
        LocalDate first = counts.firstDate();
        request.set("/startDate", Json.text(first.toString()));
        int silent =
                silentDays(request, true).or(() -> silentDays(request, false)).orElse(0);
        if (counts.quietDays() >= silent) {
            notes.accept("the request has no startDate, so day 1 is the first count's date, " + first);
            return;
        }
        int lead = silent + DAYS_TO_SETTLE - counts.quietDays();
        request.set("/startDate", Json.text(first.minusDays(lead).toString()));
        notes.accept(
                ("the request has no startDate, and the model has nothing to count in its first %d days, so day 1 is %s"
                                + ", %d days before the counts begin. The request's day numbers count from there; --set startDate=DATE chooses another")
                        .formatted(silent, first.minusDays(lead), lead));
    }

    /**
     * How long the observed field stays at zero, by a trial run; empty if that can't be run.
     *
     * @param atMost whether to put the free inputs at their upper bounds, where a delay is longest
     */
    private static Optional<Integer> silentDays(RequestEditor request, boolean atMost) {
        RequestEditor trial = RequestEditor.open(request.toString());
        JsonNode named = request.get("/study/observed/field");
        Field field = Json.isAbsent(named)
                ? Observed.fieldOf(Json.object(), request.model())
                : request.model().fieldChoice().choose(named, "", new Faults());
        if (trial == null || field == null) {
            return Optional.empty();
        }
        try {
            for (int i = 0; atMost && i < request.get("/study/free").size(); i++) {
                trial.set(request.get("/study/free/" + i + "/path").asText(), request.get("/study/free/" + i + "/max"));
            }
            trial.set("/study", NullNode.instance);
            trial.set("/days", IntNode.valueOf(DAYS_TRIED));
            trial.set("/output", Json.object().put("fields", field.key()).put("decimals", "full"));
        } catch (IllegalArgumentException leftForTheRejection) {
            return Optional.empty();
        }
        return new Engine(Limits.DEFAULT)
                .plan(Identity.ref(0, 0), null, trial.toString().getBytes(UTF_8))
                .run(new Cores(1), new Progress())
                .toResults()
                .days()
                .filter(day -> day.get(field.key()) > 0)
                .map(day -> day.day() - 1)
                .findFirst();
    }
}

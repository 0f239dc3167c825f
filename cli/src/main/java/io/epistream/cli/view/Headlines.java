package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The few figures of a run that most readers want. */
final class Headlines {
    private static final int MOST_SPANS_NAMED = 4;

    private final JsonNode outcome;
    private final List<List<String>> rows = new ArrayList<>();

    private Headlines(JsonNode outcome) {
        this.outcome = outcome;
    }

    static Table of(String title, JsonNode outcome) {
        Headlines headlines = new Headlines(outcome);
        headlines.addDoseTarget();
        headlines.addCourse();
        headlines.addInterventions();
        return new Table(title, List.of(), headlines.rows);
    }

    private void addDoseTarget() {
        if (outcome.has("vaccinationVerdict")) {
            add(
                    "Second doses needed",
                    "%s, a rate of %s (%s)"
                            .formatted(
                                    Figures.of(outcome.path("targetDose2")),
                                    Figures.of(outcome.path("targetDose2Rate")),
                                    Figures.words(outcome.path("vaccinationVerdict")
                                                    .asText())
                                            .toLowerCase(Locale.ROOT)));
        }
    }

    private void addCourse() {
        Stream.of("peakInfected", "peakNewInfections", "peakIsolated")
                .filter(outcome::has)
                .forEach(peak -> add(
                        Figures.words(peak),
                        Figures.of(outcome.path(peak)) + " on " + Figures.day(outcome, peak + "Day")));
        add("Total infections", Figures.of(outcome.path("totalInfections")));
        Stream.of(
                        "totalDeaths",
                        "totalVaccinated",
                        "totalTestIsolated",
                        "totalReinfections",
                        "totalBreakthroughInfections")
                .filter(total -> outcome.path(total).asDouble() > 0)
                .forEach(total -> add(Figures.words(total), Figures.of(outcome.path(total))));
        if (outcome.path("waveCount").asInt() > 1) {
            add("Waves", Figures.of(outcome.path("waveCount")));
        }
        add("Basic reproduction number", Figures.of(outcome.path("basicReproductionNumber")));
        if (outcome.path("endDay").isNumber()) {
            add("Outbreak ends", Figures.day(outcome, "endDay"));
        } else {
            add(
                    "Outbreak ends",
                    outcome.path("peakInfected").asDouble() < 0.5
                            ? "it never began"
                            : "not by day " + outcome.path("daysSimulated"));
        }
    }

    private void addInterventions() {
        outcome.path("interventions").forEachEntry((name, spans) -> {
            String days = spans.valueStream()
                    .limit(MOST_SPANS_NAMED)
                    .map(span -> span.path("from") + "–" + span.path("to"))
                    .collect(Collectors.joining(", "));
            String more =
                    spans.size() > MOST_SPANS_NAMED ? " and " + (spans.size() - MOST_SPANS_NAMED) + " more spans" : "";
            add(name, spans.isEmpty() ? "never active" : "active on days " + days + more);
        });
    }

    private void add(String label, String value) {
        rows.add(List.of(label, value));
    }
}

package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.model.Tally;
import io.epistream.protocol.record.WarningCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The few figures of a run that most readers want. */
final class Headlines {
    private static final int MOST_SPANS_NAMED = 4;
    private static final int MOST_TALLIES = 8;

    private final Outcome outcome;
    private final Terms terms;
    private final List<List<String>> rows = new ArrayList<>();
    private final List<Anchor> anchors = new ArrayList<>();

    private Headlines(Outcome outcome, Terms terms) {
        this.outcome = outcome;
        this.terms = terms;
    }

    static Table of(String title, Outcome outcome, Terms terms) {
        Headlines headlines = new Headlines(outcome, terms);
        headlines.addDoseTarget();
        headlines.addCourse();
        headlines.addTallies();
        headlines.addInterventions();
        return new Table(title, List.of(), headlines.rows, headlines.anchors);
    }

    private void addDoseTarget() {
        if (outcome.has(Sirvvd.VACCINATION_VERDICT)) {
            add(
                    "Second doses needed",
                    "%s, a rate of %s (%s)"
                            .formatted(
                                    outcome.figure(Sirvvd.TARGET_DOSE2),
                                    outcome.figure(Sirvvd.TARGET_DOSE2_RATE),
                                    outcome.figure(Sirvvd.VACCINATION_VERDICT)));
        }
    }

    private void addCourse() {
        addPeak(Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY);
        addPeak(Measure.PEAK_NEW_INFECTIONS, Measure.PEAK_NEW_INFECTIONS_DAY);
        addPeak(Flexible.PEAK_ISOLATED, Flexible.PEAK_ISOLATED_DAY);
        anchors.add(new Anchor(rows.size(), "", Anchor.TOTALS));
        add(Measure.TOTAL_INFECTIONS);
        Stream.of(
                        Measure.TOTAL_DEATHS,
                        Flexible.TOTAL_VACCINATED,
                        Flexible.TOTAL_TEST_ISOLATED,
                        Flexible.TOTAL_REINFECTIONS,
                        Flexible.TOTAL_BREAKTHROUGH_INFECTIONS)
                .filter(total -> outcome.get(total) > 0)
                .forEach(this::add);
        if (outcome.get(Measure.WAVE_COUNT) > 1) {
            add(Measure.WAVE_COUNT);
        }
        if (terms.model().definition() == null || !Double.isNaN(outcome.get(Measure.BASIC_REPRODUCTION_NUMBER))) {
            add(Measure.BASIC_REPRODUCTION_NUMBER);
        }
        anchors.add(new Anchor(rows.size(), "", Set.of(WarningCode.AFTER_END)));
        add("Outbreak ends", end());
    }

    /** The signals, and then what a user's own compartments and flows came to. */
    private void addTallies() {
        Map<Boolean, List<Tally>> bySignal = terms.model().tallies().stream()
                .collect(Collectors.partitioningBy(
                        tally -> terms.isSignal(tally.field().key())));
        for (Tally signal : requireNonNull(bySignal.get(true))) {
            addPeak(signal.peak(), signal.peakDay());
            Stream.ofNullable(signal.total()).forEach(this::add);
        }
        requireNonNull(bySignal.get(false)).stream()
                .filter(tally -> terms.model().isCustom() && isTelling(tally))
                .limit(MOST_TALLIES)
                .forEach(tally -> {
                    if (tally.total() == null) {
                        addPeak(tally.peak(), tally.peakDay());
                    } else {
                        add(tally.total());
                    }
                });
    }

    /** A stock that only falls, or only rises, has no peak to speak of. */
    private boolean isTelling(Tally tally) {
        double day = outcome.get(tally.peakDay());
        return outcome.get(tally.peak()) > 0
                && (tally.total() != null || (day > 1 && day < outcome.get(Measure.DAYS_SIMULATED)));
    }

    private void addPeak(Measure peak, Measure day) {
        if (outcome.has(peak)) {
            add(terms.heading(peak), outcome.figure(peak) + " on " + outcome.day(day));
        }
    }

    private String end() {
        if (!Double.isNaN(outcome.get(Measure.END_DAY))) {
            return outcome.day(Measure.END_DAY);
        }
        return outcome.get(Measure.PEAK_INFECTED) < 0.5
                ? "it never began"
                : "not by day " + (long) outcome.get(Measure.DAYS_SIMULATED);
    }

    private void addInterventions() {
        outcome.interventions().forEach((name, spans) -> {
            String days = spans.stream()
                    .limit(MOST_SPANS_NAMED)
                    .map(span -> span.from() + "–" + span.to())
                    .collect(Collectors.joining(", "));
            String more =
                    spans.size() > MOST_SPANS_NAMED ? " and " + (spans.size() - MOST_SPANS_NAMED) + " more spans" : "";
            anchors.add(new Anchor(
                    rows.size(), Text.quote(name), Set.of(WarningCode.AFTER_END, WarningCode.OUTSIDE_THE_RUN)));
            add(
                    name,
                    spans.isEmpty()
                            ? "never active"
                            : spans.get(0).region() == null ? "active on days " + days + more : byRegion(spans));
        });
    }

    private static String byRegion(List<Outcome.Span> spans) {
        long regions = spans.stream().map(Outcome.Span::region).distinct().count();
        Outcome.Span first = Collections.min(spans, Comparator.comparingInt(Outcome.Span::from));
        return "active in %d region%s, first in %s on day %d, and last on day %d"
                .formatted(
                        regions,
                        regions == 1 ? "" : "s",
                        first.region(),
                        first.from(),
                        spans.stream().mapToInt(Outcome.Span::to).max().orElseThrow());
    }

    private void add(Measure measure) {
        add(terms.heading(measure), outcome.figure(measure));
    }

    private void add(String label, String value) {
        rows.add(List.of(label, value));
    }
}

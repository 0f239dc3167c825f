package io.epistream.simulation.studies.ensemble;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.PartMeasures;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Probability;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.PartCourse;
import io.epistream.simulation.work.Trial;
import java.util.Arrays;
import java.util.List;

/**
 * What an ensemble keeps of each run beside its days, as a row of numbers: the outcomes, then those of each group and
 * region, and then 1 or 0 for each event and for each of its regions. Infinity stands for null.
 */
final class Readings {
    final List<Measure> measures;
    final List<Measure> partMeasures;
    final List<Selection> parts;
    final List<Probability> events;

    private final ModelSpec model;

    /** Where each event starts, and then where the row ends. */
    private final int[] eventPlaces;

    Readings(Request request, Ensemble study) {
        model = request.draft().model();
        measures = model.numericMeasures();
        parts = request.output().by().parts();
        partMeasures = parts.isEmpty() ? List.of() : PartMeasures.of(model).reported();
        events = study.probabilities();
        eventPlaces = new int[events.size() + 1];
        eventPlaces[0] = placeOfPart(parts.size());
        for (int event = 0; event < events.size(); event++) {
            eventPlaces[event + 1] = eventPlaces[event] + 1 + events.get(event).regions();
        }
    }

    int width() {
        return eventPlaces[events.size()];
    }

    int placeOfPart(int part) {
        return measures.size() + part * partMeasures.size();
    }

    /** Its regions follow it. */
    int placeOfEvent(int event) {
        return eventPlaces[event];
    }

    /** Takes them from one run. */
    final class Reader {
        /** Those of each event's places in turn. */
        private final PartCourse[] courses = events.stream()
                .flatMap(event ->
                        event.in().stream().map(part -> new PartCourse(model, part, List.of(event.outcome()))))
                .toArray(PartCourse[]::new);

        /** What the run must tell of its days, if {@code other} wants them too. */
        DayListener beside(DayListener other) {
            return courses.length == 0
                    ? other
                    : (day, row) -> {
                        other.onDay(day, row);
                        for (PartCourse course : courses) {
                            course.onDay(day, row);
                        }
                    };
        }

        /** Fills the last {@link #width} places of {@code row}: with NaN, if the run was invalid. */
        void read(Trial trial, double population, double[] row) {
            int place = row.length - width();
            Outcome outcome = trial.outcome();
            if (outcome == null) {
                Arrays.fill(row, place, row.length, Double.NaN);
                return;
            }
            for (Measure measure : measures) {
                row[place++] = trial.rank(measure);
            }
            for (double value : outcome.ofParts().toArray()) {
                row[place++] = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
            }

            int course = 0;
            for (Probability event : events) {
                int whole = place++;
                boolean happens = event.in().isEmpty() && event.holds(outcome.get(event.outcome()), population);
                for (Selection part : event.in()) {
                    double people = part.people()
                            * (population / requireNonNull(model.structure()).total());
                    boolean happensHere = event.holds(courses[course++].values()[0], people);
                    happens |= happensHere;
                    if (event.isByRegion()) {
                        row[place++] = happensHere ? 1 : 0;
                    }
                }
                row[whole] = happens ? 1 : 0;
            }
        }
    }
}

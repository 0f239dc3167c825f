package io.epistream.simulation.run;

import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run's interventions, and the timetable of each stratum that follows from them. */
final class Controls {
    private final List<Switch> switches = new ArrayList<>();
    private final Timetable[] timetables;
    private final @Nullable StrataInputs strata;
    private int nextScheduledChange;

    /** Starts on day 1. */
    Controls(Scenario scenario) {
        timetables = new Timetable[scenario.model().strata()];
        List<List<Switch>> acting = new ArrayList<>(timetables.length);
        while (acting.size() < timetables.length) {
            acting.add(new ArrayList<>());
        }
        for (Intervention intervention : scenario.interventions()) {
            Switch control = new Switch(intervention);
            control.moveTo(1, null);
            switches.add(control);
            Selection in = intervention.in();
            if (in == null) {
                acting.forEach(own -> own.add(control));
            } else {
                Arrays.stream(in.strata())
                        .forEach(stratum -> acting.get(stratum).add(control));
            }
        }
        Arrays.setAll(timetables, stratum -> new Timetable(scenario, stratum, acting.get(stratum)));
        strata = scenario.model().structure() == null ? null : new StrataInputs(scenario.model(), timetables);
        nextScheduledChange = inputs().nextScheduledChange();
    }

    Inputs inputs() {
        return strata == null ? timetables[0] : strata;
    }

    /** {@code yesterday} still holds the previous day's row, which triggers read. */
    void moveTo(int day, Epidemic yesterday) {
        boolean changes = day >= nextScheduledChange;
        for (int i = 0; i < switches.size(); i++) {
            changes |= switches.get(i).moveTo(day, yesterday);
        }
        if (changes) {
            for (Timetable timetable : timetables) {
                timetable.moveTo(day);
            }
            if (strata != null) {
                strata.refresh(day);
            }
            nextScheduledChange = inputs().nextScheduledChange();
        }
    }

    int countSpans() {
        int spans = 0;
        for (int i = 0; i < switches.size(); i++) {
            spans += switches.get(i).spanCount();
        }
        return spans;
    }

    List<Switch> switches() {
        return switches;
    }
}

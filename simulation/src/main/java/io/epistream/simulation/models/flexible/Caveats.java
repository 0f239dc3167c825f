package io.epistream.simulation.models.flexible;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Report;
import java.util.LinkedHashMap;
import java.util.Map;

/** Watches a run for the things that its user should be warned of. */
final class Caveats {
    private final Map<Parameter, String> limited = new LinkedHashMap<>();
    private double madeUpPositives;
    private boolean droppedSecondCohort;
    private boolean suppressedFirstCases;
    private boolean hasFractionalArrivals;
    private double suppressedAfterArrivals;

    void noteShortfall(Parameter parameter, int day, double asked, double possible) {
        if (asked - possible >= Epidemic.HALF_A_PERSON && !limited.containsKey(parameter)) {
            limited.put(
                    parameter,
                    "%s is first limited on day %d: it calls for %s people, and only %s are possible"
                            .formatted(
                                    parameter.name(), day, Text.count(Math.round(asked)), Text.count((long) possible)));
        }
    }

    void noteMadeUpPositives(double people) {
        madeUpPositives += people;
    }

    void noteDroppedCohort(int day, double people) {
        droppedSecondCohort |= day == 2 && people > 0;
    }

    void noteArrivals(double people) {
        hasFractionalArrivals |= people < Epidemic.HALF_A_PERSON;
    }

    /** Infections that the rule for extinction took away. That is its purpose once an outbreak has run its course. */
    void noteSuppressed(int day, double infections) {
        suppressedFirstCases |= day == 1;
        suppressedAfterArrivals += hasFractionalArrivals ? infections : 0;
    }

    void report(Report outcome, JsonNode options, boolean hasStructure) {
        boolean accountingMatters =
                outcome.get(Flexible.TOTAL_TEST_ISOLATED) >= 1 || outcome.get(Flexible.TOTAL_REINFECTIONS) >= 1;
        // The papers have no structure, so there is nothing of theirs to differ from.
        if (accountingMatters && !hasStructure && !Flexible.ACCOUNTING.isGivenIn(options) && !Chance.isOn(options)) {
            outcome.warn(
                    WarningCode.DIFFERS_FROM_PAPERS,
                    "with test isolation or reinfection, the default accounting, \"corrected\", differs from the papers; set options.accounting to \"published\" for their figures");
        }
        if (madeUpPositives >= 1) {
            outcome.warn(
                    WarningCode.TESTS_EXCEED_INFECTIONS,
                    "test positives outnumbered new infections, so the published accounting made up %s infections from the susceptible; \"corrected\" does not"
                            .formatted(Text.count(Math.round(madeUpPositives))));
        }
        if (droppedSecondCohort) {
            outcome.warn(
                    WarningCode.WORKBOOK_CUTOFF,
                    "the workbook cut-off dropped day 2's infections, which can end an outbreak before it starts; set options.extinction to \"person\" to keep them");
        }
        if (suppressedAfterArrivals >= 1) {
            outcome.warn(
                    WarningCode.HALF_PERSON_RULE,
                    "imported cases arrive in fractions that the rule for extinction counts as nobody, which dropped %s infections and all that would have followed; import whole cases on single days, or set options.extinction to \"none\""
                            .formatted(Text.count(Math.round(suppressedAfterArrivals))));
        } else if (suppressedFirstCases) {
            outcome.warn(
                    WarningCode.HALF_PERSON_RULE,
                    "the run starts with less than half a case, which infects nobody; raise initialInfected, or set options.extinction to \"none\"");
        }
        limited.values().forEach(message -> outcome.warn(WarningCode.LIMITED, message));
    }
}

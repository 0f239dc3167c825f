package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.structure.Structure;
import io.epistream.simulation.models.Halt;

/** The errors that end a run of a definition, each of which names a flow and the day. */
record FlowFailure(Definition.Flow flow, String when, boolean isOwn) {

    static FlowFailure of(Definition.Flow flow, Scenario scenario, int day) {
        return new FlowFailure(
                flow, scenario.timeline().describe(day), scenario.model().isCustom());
    }

    Halt tooFast(double rate) {
        return saying(
                "is too fast to solve in bounded time on %s, at a rate of %s; slow it, or merge the compartments that it joins"
                        .formatted(when, Text.number(rate)));
    }

    /** " in " and a stratum's names, for a message; empty without a structure. */
    static String where(ModelSpec model, int stratum) {
        Structure structure = model.structure();
        if (structure == null) {
            return "";
        }
        return " in " + Text.quote(String.join(", ", structure.places().namesOf(stratum)))
                + (structure.people(stratum) == 0 ? " (which has no people: divide by max(1, …), or use met)" : "");
    }

    /** The same failure in one stratum. */
    FlowFailure in(ModelSpec model, int stratum) {
        return new FlowFailure(flow, when + where(model, stratum), isOwn);
    }

    Halt senseless(double rate) {
        return saying(
                rate < 0
                        ? "has a rate that turns negative on %s; use max(0, …), or a second flow the other way"
                                .formatted(when)
                        : "has a rate that is not finite, or moves more people than can be counted, on " + when);
    }

    private Halt saying(String cause) {
        return new Halt(
                ErrorCode.NUMERICAL,
                isOwn ? flow.path() + "/rate" : "/parameters",
                "the flow %s%s %s"
                        .formatted(
                                flow.name() == null ? "" : flow.name() + ", ",
                                flow.route() + (flow.name() == null ? "" : ","),
                                cause));
    }
}

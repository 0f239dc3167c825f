package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Slips;
import io.epistream.protocol.definition.StrataSlips;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Spans;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.structure.Structure;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a scenario's own model and signals give reason to warn of, before any run. */
public final class Doubts {
    private Doubts() {}

    public static Stream<Warning> of(Draft draft) {
        Definition definition = draft.model().isCustom() ? draft.model().definition() : null;
        Structure structure = draft.model().structure();
        Stream<Warning> ofDefinition = definition == null
                ? Stream.empty()
                : Stream.concat(
                        new Slips(definition).warnings(name -> plainValue(draft, name)),
                        structure == null
                                ? Stream.empty()
                                : new StrataSlips(definition)
                                        .warnings(name -> draft.json()
                                                .path("parameters")
                                                .path(name)
                                                .isObject()));
        return Stream.concat(
                ofDefinition, draft.json().path("signals").propertyStream().flatMap(signal -> {
                    JsonNode share = signal.getValue().path("share");
                    return structure != null && ByStratum.leavesSomeOut(share, structure)
                            ? Stream.of(WarningCode.RESETS_TO_DEFAULT.saying(
                                    "the share of the signal %s leaves out some groups or regions, and so is 1 there; give theirs under \"*\", 0 if they don't count"
                                            .formatted(signal.getKey())))
                            : gapsIn(share, signal.getKey(), draft.timeline()).limit(1);
                }));
    }

    private static double plainValue(Draft draft, String parameter) {
        JsonNode given = draft.json().path("parameters").path(parameter);
        return given.isMissingNode() ? draft.model().parameter(parameter).byDefault() : given.asDouble(Double.NaN);
    }

    /** A share's default is everyone, which nobody who schedules a few percent means for the other days. */
    private static Stream<Warning> gapsIn(JsonNode share, String signal, Timeline timeline) {
        if (!share.isArray()) {
            return share.valueStream().flatMap(inner -> gapsIn(inner, signal, timeline));
        }
        Schedule schedule = new Spans(share, timeline, "", new Faults()).toSchedule(1, false, false);
        return IntStream.iterate(1, day -> day <= timeline.lastDay(), schedule::nextChangeAfter)
                .filter(day -> !schedule.isWrittenOn(day))
                .mapToObj(day -> WarningCode.RESETS_TO_DEFAULT.saying(
                        "the share of the signal %s has no span for %s, and so is 1 there; add a {\"value\": …} with no days for the rest"
                                .formatted(signal, timeline.describe(day))));
    }
}

package io.epistream.protocol.scenario;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.structure.Structure;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ways in which a change to values by stratum may not mean what it seems to. */
record StratumChange(Change change) {
    /** A path's one number takes the place of everything below it. */
    Stream<Warning> flattened() {
        Target path = change.path();
        if (path == null
                || change.changed()
                        .noneMatch(parameter -> change.after().given(parameter).isObject()
                                || change.before().given(parameter).isObject())) {
            return Stream.empty();
        }
        JsonNode old = change.before().json().at(path.pointer());
        if (!old.isContainerNode()
                || old.isEmpty()
                || !change.after().json().at(path.pointer()).isNumber()) {
            return Stream.empty();
        }
        String inside = old.isArray()
                ? path.pointer() + "/" + (old.size() - 1) + "/value"
                : Json.pointer(path.pointer(), old.fieldNames().next());
        return Stream.of(WarningCode.REPLACES_SCHEDULE.saying(
                "%s puts one number in place of %s; to change one of them, name it, as in %s"
                        .formatted(
                                change.editor(),
                                old.isArray() ? "all the spans of a schedule" : "all the values by group or region",
                                Text.quote(path.prefix() + inside))));
    }

    /** The same for a variant or the command line. A rate of 0, or its default, is taken to mean doing without it. */
    Stream<Warning> wiped() {
        ModelSpec model = change.before().model();
        if (change.path() != null || model.structure() == null) {
            return Stream.empty();
        }
        return change.changed()
                .flatMap(parameter -> wipedIn(
                                parameter,
                                change.before().given(parameter),
                                change.after().given(parameter),
                                parameter.path())
                        .limit(1));
    }

    private Stream<Warning> wipedIn(Parameter parameter, JsonNode old, JsonNode now, String pointer) {
        if (now.isObject()) {
            return now.propertyStream()
                    .flatMap(entry -> wipedIn(
                            parameter,
                            old.path(entry.getKey()),
                            entry.getValue(),
                            Json.pointer(pointer, entry.getKey())));
        }
        boolean isHeadCount = change.before().model().isHeadCount(parameter);
        boolean meansNone =
                now.isNumber() && (now.asDouble() == 0 || (!isHeadCount && now.asDouble() == parameter.byDefault()));
        boolean namesSome = old.propertyStream()
                .anyMatch(entry -> !entry.getKey().equals(Structure.REST)
                        || entry.getValue().isObject());
        if (!namesSome || meansNone || Json.isAbsent(now)) {
            return Stream.empty();
        }
        return Stream.of(WarningCode.REPLACES_SCHEDULE.saying(
                "%s puts one value in place of all that %s gives by group or region%s; to change some, name them, as in %s%s"
                        .formatted(
                                change.editor(),
                                Text.quote(pointer),
                                isHeadCount ? ", so it is shared among all of those strata" : "",
                                Text.quote(
                                        Json.pointer(pointer, old.fieldNames().next())),
                                Change.canBeMultiplied(parameter)
                                        ? ", and to scale them all, \"multiply\" it in an intervention"
                                        : "")));
    }

    /** An object or a list replaces what was there, so the strata and days that it leaves out have the default. */
    List<Warning> resets() {
        ModelSpec model = change.before().model();
        Structure structure = model.structure();
        if (structure == null) {
            return List.of();
        }
        return change.changed()
                .filter(parameter -> change.after().given(parameter).isObject())
                .flatMap(parameter -> (model.isHeadCount(parameter)
                                ? movedHeads(parameter, structure)
                                : everyStratum(structure).flatMap(names -> reset(parameter, names)))
                        .limit(1))
                .toList();
    }

    /** A head count is shared among the strata that it stands for, so naming one of them changes the others too. */
    private Stream<Warning> movedHeads(Parameter parameter, Structure structure) {
        JsonNode before = change.before().given(parameter);
        JsonNode after = change.after().given(parameter);
        Function<List<String>, String> was = names -> String.valueOf(ByStratum.pointerFor(before, names));
        Function<List<String>, String> is = names -> String.valueOf(ByStratum.pointerFor(after, names));
        Map<String, Long> shared = everyStratum(structure).collect(groupingBy(was, counting()));
        Map<String, Long> sharing = everyStratum(structure).collect(groupingBy(is, counting()));
        return everyStratum(structure).flatMap(names -> {
            JsonNode old = ByStratum.valueFor(before, names);
            JsonNode now = ByStratum.valueFor(after, names);
            boolean hadSome = old.isArray() || old.asDouble() != 0;
            boolean isLost = now.isMissingNode()
                    && !is.apply(names).equals(was.apply(names))
                    && shared.getOrDefault(was.apply(names), 0L) > 1;
            boolean isLeftAll = now.equals(old)
                    && is.apply(names).endsWith(Structure.REST)
                    && sharing.getOrDefault(is.apply(names), 0L) < shared.getOrDefault(was.apply(names), 0L);
            return hadSome && (isLost || isLeftAll)
                    ? Stream.of(WarningCode.RESETS_TO_DEFAULT.saying(
                            "%s names some of the strata that shared the request's %s, so the others, such as %s, now have %s of it; give every group or region its own number in the request"
                                    .formatted(
                                            change.editor(),
                                            parameter.name(),
                                            Text.quote(String.join(", ", names)),
                                            isLost ? "none" : "all")))
                    : Stream.empty();
        });
    }

    private static Stream<List<String>> everyStratum(Structure structure) {
        return IntStream.range(0, structure.strata()).mapToObj(structure.places()::namesOf);
    }

    private Stream<Warning> reset(Parameter parameter, List<String> names) {
        JsonNode old = ByStratum.valueFor(change.before().given(parameter), names);
        JsonNode now = ByStratum.valueFor(change.after().given(parameter), names);
        if (now.isMissingNode() && (old.isArray() || (old.isNumber() && old.asDouble() != parameter.byDefault()))) {
            return Stream.of(WarningCode.RESETS_TO_DEFAULT.saying(
                    "%s gives %s for some groups or regions only, so the others go back to the default and lose the request's value; repeat that under \"*\""
                            .formatted(change.editor(), parameter.name())));
        }
        if (fallsToTheRest(parameter, names) && !now.isMissingNode() && !now.equals(old)) {
            return Stream.of(WarningCode.RESETS_TO_DEFAULT.saying(
                    "%s gives %s an object that leaves out %s, which loses the request's value to an outer \"*\"; repeat that value under a \"*\" in the new object"
                            .formatted(change.editor(), parameter.name(), Text.quote(String.join(", ", names)))));
        }
        if (!now.isArray() || now.findValues("value").equals(old.findValues("value"))) {
            return Stream.empty();
        }
        int day = change.firstReset(
                parameter,
                ParameterBinder.schedule(
                        parameter, old, parameter.path(), change.before().timeline(), new Faults()),
                ParameterBinder.schedule(
                        parameter, now, parameter.path(), change.after().timeline(), new Faults()));
        return day == Timeline.NEVER
                ? Stream.empty()
                : Stream.of(WarningCode.RESETS_TO_DEFAULT.saying(
                        "%s gives %s in %s a schedule that leaves out %s, which goes back to the default; repeat the request's value in the list"
                                .formatted(
                                        change.editor(),
                                        parameter.name(),
                                        Text.quote(String.join(", ", names)),
                                        change.after().timeline().describe(day))));
    }

    /** Whether an object has taken the place of a stratum's value, and says nothing of it. */
    private boolean fallsToTheRest(Parameter parameter, List<String> names) {
        String was = ByStratum.pointerFor(change.before().given(parameter), names);
        JsonNode there = was == null
                ? MissingNode.getInstance()
                : change.after().given(parameter).at(was);
        return there.isObject() && ByStratum.valueFor(there, names).isMissingNode();
    }
}

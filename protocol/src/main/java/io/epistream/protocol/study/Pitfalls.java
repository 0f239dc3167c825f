package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Change;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Overrides;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.schedule.Timeline;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Studies whose meaning is documented but surprising. They run as written, with a warning of what to write instead. */
final class Pitfalls {
    /** A list of values is alike throughout, as a rule. */
    private static final int VALUES_TRIED = 20;

    private Pitfalls() {}

    static Change change(Draft draft, Target target, JsonNode value) {
        return new Change(draft, draft.with(target, value), "the path " + Text.quote(target.asGiven()), target);
    }

    /** The first warning of each kind that {@code kinds} has for the values that a path is given. */
    static Stream<Warning> ofValues(
            Draft draft, Target target, Stream<JsonNode> values, Function<Change, List<Warning>> kinds) {
        Map<String, Warning> byCode = new LinkedHashMap<>();
        values.limit(VALUES_TRIED).forEach(raw -> {
            Faults faults = new Faults();
            JsonNode value = target.read(raw, faults);
            if (value != null && !value.isNull() && faults.isEmpty()) {
                kinds.apply(change(draft, target, value))
                        .forEach(warning -> byCode.putIfAbsent(warning.code(), warning));
            }
        });
        return byCode.values().stream();
    }

    /** For values that the user listed, which can be numbers or schedules. */
    static Stream<Warning> ofListed(Draft draft, Target target, Stream<JsonNode> values) {
        List<JsonNode> listed = values.limit(VALUES_TRIED).toList();
        return Stream.concat(
                ofValues(draft, target, listed.stream(), Change::replacedSchedules),
                ofValues(draft, target, listed.stream(), Change::resetDays));
    }

    /** Those inside a variant are left to {@link #ofVariants}. */
    static Stream<Warning> ofInputs(Draft draft, List<Uncertain> inputs) {
        return inputs.stream()
                .filter(input -> input.target().variant() == null)
                .flatMap(input -> ofChoices(draft, input));
    }

    private static Stream<Warning> ofChoices(Draft draft, Uncertain input) {
        return ofListed(draft, input.target(), input.settings().path("values").valueStream());
    }

    static Stream<Warning> ofVariants(Draft draft, List<Variant> variants, List<Uncertain> inputs) {
        List<Target> drawn = inputs.stream().map(Uncertain::target).toList();
        return variants.stream().skip(1).flatMap(variant -> {
            String name = "the variant " + Text.quote(variant.name());
            Change change = new Change(draft, variant.applyTo(draft), name);
            List<Uncertain> own = inputs.stream()
                    .filter(input -> variant.name().equals(input.target().variant()))
                    .toList();
            Overrides overrides = new Overrides(change.after(), drawn);
            return Stream.of(
                            change.replacedPolicies(),
                            change.resetDays(),
                            keptReproductionNumber(change, own),
                            own.stream()
                                    .flatMap(input -> ofChoices(change.after(), input))
                                    .toList(),
                            overrides.ofChangesFrom(draft, name),
                            droppedIntervention(draft, variant, name),
                            droppedDraws(change, variant, drawn),
                            drawsSetAside(change, overrides, drawn))
                    .flatMap(List::stream);
        });
    }

    /** What is drawn for a variant alone is part of its policy, and is set against the baseline like the rest. */
    private static List<Warning> keptReproductionNumber(Change variant, List<Uncertain> own) {
        if (own.stream().anyMatch(input -> isHeld(variant.before(), input.target()))) {
            return List.of();
        }
        return Stream.concat(
                        own.stream()
                                .filter(input -> isMadeUpFor(variant.before(), input.target()))
                                .flatMap(input -> ofValues(
                                        variant.after(),
                                        input.target(),
                                        input.examples(),
                                        drawn -> new Change(
                                                        variant.before(), drawn.after(), drawn.editor(), input.target())
                                                .keptReproductionNumber())),
                        variant.keptReproductionNumber().stream())
                .limit(1)
                .toList();
    }

    private static boolean isMadeUpFor(Draft draft, Target target) {
        Parameter parameter = target.parameter(draft.model());
        return parameter != null && draft.model().madeUpBy(parameter) != null;
    }

    /** Whether a path names a reproduction number that would otherwise make up for a change. */
    static boolean isHeld(Draft draft, Target target) {
        return draft.model().parameters().stream()
                .map(draft.model()::madeUpBy)
                .anyMatch(held -> held != null && held.path().equals(target.pointer()));
    }

    /** Leaving one out is plain enough. Bringing in a later one as well looks like adding to it. */
    private static List<Warning> droppedIntervention(Draft draft, Variant variant, String name) {
        JsonNode old = draft.json().path("interventions");
        JsonNode now = variant.patch().path("interventions");
        ToIntFunction<JsonNode> start =
                entry -> draft.timeline().day(entry, entry.has("on") ? "on" : "from", 1, "", new Faults());
        OptionalInt latestNew = now.valueStream()
                .filter(entry -> !isAmong(entry, old))
                .mapToInt(entry -> entry.has("when") ? Timeline.NEVER : start.applyAsInt(entry))
                .max();
        return IntStream.range(0, latestNew.isPresent() ? old.size() : 0)
                .filter(i -> !isAmong(old.get(i), now) && start.applyAsInt(old.get(i)) < latestNew.getAsInt())
                .limit(1)
                .mapToObj(i -> WarningCode.DROPS_INTERVENTIONS.saying(
                        "%s replaces the whole list of interventions, and so does without the request's %s; to add to them, write \"addInterventions\""
                                .formatted(
                                        name, Text.quote(old.get(i).path("name").asText("intervention " + (i + 1))))))
                .toList();
    }

    /** One with the same name, or with no name and the same effects, is the same policy done differently. */
    private static boolean isAmong(JsonNode intervention, JsonNode list) {
        List<String> keys = intervention.has("name") ? List.of("name") : List.of("set", "multiply");
        return list.valueStream()
                .anyMatch(other -> keys.stream().allMatch(key -> other.path(key).equals(intervention.path(key))));
    }

    private static List<Warning> droppedDraws(Change change, Variant variant, List<Target> drawn) {
        return drawn.stream()
                .filter(target -> target.variant() == null && replaces(variant.patch(), target))
                .filter(target -> drawn.stream()
                        .noneMatch(own -> variant.name().equals(own.variant())
                                && own.steps().equals(target.steps())))
                .map(target -> WarningCode.DROPS_DRAWS.saying(
                        "%s replaces what is drawn for %s, so it has a fixed value where the baseline has the draws; %s"
                                .formatted(
                                        change.editor(),
                                        Text.quote(target.asGiven()),
                                        howToKeepDraws(change.after(), variant, target))))
                .toList();
    }

    private static String howToKeepDraws(Draft applied, Variant variant, Target target) {
        if (target.steps().get(0).equals("interventions")) {
            return "write \"addInterventions\" in place of \"interventions\", with only those that are new";
        }
        Parameter parameter = target.parameter(applied.model());
        if (parameter != null && parameter.kind() == Parameter.Kind.LEVEL) {
            return "to scale the drawn value, leave it out of the variant's \"parameters\" and \"multiply\" it in \"addInterventions\"";
        }
        return "leave it out of the variant"
                + (applied.json().at(target.pointer()).isMissingNode()
                        ? ""
                        : ", or give the variant draws of its own: add the path %s to \"vary\""
                                .formatted(Json.pointer("/study/variants", variant.name()) + target.pointer()));
    }

    /** A {@code set} for some weeks is a policy like any other. One that never ends takes the place of the draws. */
    private static List<Warning> drawsSetAside(Change variant, Overrides overrides, List<Target> drawn) {
        return drawn.stream()
                .filter(target -> {
                    Parameter parameter = target.parameter(variant.before().model());
                    return target.variant() == null
                            && parameter != null
                            && overrides.takesOver(parameter, variant.before());
                })
                .map(target -> WarningCode.DROPS_DRAWS.saying(
                        "%s has a \"set\" that overrides what is drawn for %s to the end of the run, so it has a fixed value where the baseline has the draws; to scale the drawn value, write \"multiply\" in place of \"set\""
                                .formatted(variant.editor(), Text.quote(target.asGiven()))))
                .toList();
    }

    private static boolean replaces(JsonNode patch, Target target) {
        JsonNode node = patch;
        for (String step : target.steps()) {
            node = node.isObject() ? node.path(step) : node;
        }
        return !node.isMissingNode();
    }
}

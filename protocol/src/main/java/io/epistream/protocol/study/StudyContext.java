package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Overrides;
import io.epistream.protocol.scenario.StratumPaths;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The request around a study, as its checks need it. */
public final class StudyContext {
    static final Key PATH = Key.of("path", Shapes.NAME, "A JSON Pointer into the request; a bare name is a parameter")
            .required();
    static final Key SEED =
            Key.of("seed", Chance.SEEDS, "The same seed gives the same numbers").byDefault(0);
    private static final int MOST_TARGETS = 32;
    private static final ObjectShape AROUND_VARIANTS = ObjectShape.of(Key.of("study", Shapes.ANY, ""));

    private final Draft draft;
    private final Faults faults;
    private final List<Target> targets = new ArrayList<>();
    private final List<Target> numeric = new ArrayList<>();
    private final Map<String, Variant> variants = new HashMap<>();

    /** Whether a path to all of the options lists some that have chance. */
    private boolean hasChanceAmongValues;

    public StudyContext(Draft draft, Faults faults) {
        this.draft = draft;
        this.faults = faults;
    }

    Draft draft() {
        return draft;
    }

    Faults faults() {
        return faults;
    }

    /** The parameters whose values the study's paths replace in every run. */
    public Set<String> varied() {
        return parametersOf(target -> target.variant() == null);
    }

    /** The parameters that any of its runs may set. */
    public Set<String> touched() {
        Set<String> touched = parametersOf(target -> true);
        variants.values()
                .forEach(variant ->
                        variant.patch().path("parameters").fieldNames().forEachRemaining(touched::add));
        return touched;
    }

    private Set<String> parametersOf(Predicate<Target> which) {
        Set<String> names = new HashSet<>();
        for (Target target : targets) {
            List<String> steps = target.steps();
            if (which.test(target) && steps.size() > 1 && steps.get(0).equals("parameters")) {
                names.add(steps.get(1));
            }
        }
        return names;
    }

    /** Paths can reach into the variants that were noted before them. */
    void note(Variant variant) {
        variants.put(variant.name(), variant);
    }

    /** Warnings of the study's paths, whatever the study. */
    public Stream<Warning> warnings() {
        return Stream.concat(
                numeric.stream()
                        .flatMap(target ->
                                Pitfalls.change(draftOf(target), target, Json.number(0)).replacedSchedules().stream()),
                targets.stream().flatMap(target -> new Overrides(draftOf(target), targets).ofPath(target).stream()));
    }

    private Draft draftOf(Target target) {
        Variant variant = target.variant() == null ? null : variants.get(target.variant());
        return variant == null ? draft : variant.applyTo(draft);
    }

    private @Nullable Target resolve(String path, String at) {
        List<String> steps = Target.stepsOf(path, AROUND_VARIANTS);
        if (steps.size() < 4 || !Names.fold(steps.get(0) + "/" + steps.get(1)).equals("study/variants")) {
            return draft.resolve(path, at, faults);
        }
        Variant variant = variants.get(steps.get(2));
        if (variant == null) {
            faults.add(
                    at,
                    ErrorCode.UNKNOWN_PATH,
                    "%s names nothing that can be varied: the study has no variant %s"
                            .formatted(Text.quote(path), Text.quote(steps.get(2))));
            return null;
        }
        return variant.resolve(path, steps.subList(3, steps.size()), draft, at, faults);
    }

    /** The place that the {@code path} key of {@code entry} names. */
    @Nullable
    Target target(JsonNode entry, String at) {
        Target target = resolve(entry.path("path").asText(), at + "/path");
        if (target == null) {
            return null;
        }
        if (targets.size() == MOST_TARGETS) {
            faults.add(at, ErrorCode.LIMIT, "a study can vary at most " + MOST_TARGETS + " paths; fix some of them");
            return null;
        }
        if (targets.stream().anyMatch(target::overlaps)) {
            faults.add(at + "/path", ErrorCode.CONFLICT, "an earlier path already varies " + target.pointer());
        } else {
            StratumPaths.check(draftOf(target), targets, target, at + "/path", faults);
        }
        targets.add(target);
        hasChanceAmongValues |= target.pointer().equals("/options")
                && entry.path("values")
                        .valueStream()
                        .map(value -> target.read(value, new Faults()))
                        .anyMatch(options -> options != null && Chance.isOn(options));
        return target;
    }

    /** The same, for a study that computes the values. Any {@code min} and {@code max} must suit the place. */
    @Nullable
    Target numericTarget(JsonNode entry, String at) {
        Target target = target(entry, at);
        if (target == null) {
            return null;
        }
        if (target.range() == null) {
            faults.add(
                    at + "/path",
                    ErrorCode.WRONG_TYPE,
                    target.pointer() + " is not a number, so it has no range to search");
            return null;
        }
        checkBounds(entry, target.range(), at);
        numeric.add(target);
        return target;
    }

    void checkBounds(JsonNode entry, Range range, String at) {
        for (String bound : List.of("min", "max")) {
            if (entry.has(bound)) {
                range.read(entry.path(bound), at + "/" + bound, faults);
            }
        }
        if (entry.path("min").asDouble(Double.NaN) >= entry.path("max").asDouble(Double.NaN)) {
            faults.add(at + "/max", ErrorCode.CONFLICT, "\"max\" must be greater than \"min\"");
        }
    }

    /** Whether any of its runs may have chance. */
    boolean hasChance() {
        return Chance.isOn(draft.json().path("options"))
                || varies(Chance.CHANCE)
                || hasChanceAmongValues
                || variants.values().stream()
                        .anyMatch(variant -> Chance.isOn(variant.patch().path("options")));
    }

    /** Whether a path or a variant may set an option. */
    boolean sets(Key option) {
        return varies(option)
                || variants.values().stream()
                        .anyMatch(variant -> variant.patch().path("options").has(option.name()));
    }

    private boolean varies(Key option) {
        return targets.stream().map(Target::pointer).anyMatch(pointer -> pointer.equals("/options/" + option.name()));
    }

    void requireDays(String study) {
        if (!draft.hasDays() && !faults.touch("/days")) {
            faults.add(
                    "/days",
                    ErrorCode.MISSING,
                    "the " + study + " study needs \"days\", so that its runs are of one length");
        }
    }

    /** Refuses paths that would give runs different lengths or dates. */
    void requireOneTimeline(String at) {
        if (targets.stream()
                .anyMatch(target ->
                        List.of("days", "startDate").contains(target.steps().get(0)))) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "this study can't vary \"days\" or \"startDate\": its runs must share their days");
        }
    }
}

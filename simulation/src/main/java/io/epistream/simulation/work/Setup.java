package io.epistream.simulation.work;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.study.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The scenario of one of a study's runs, as it is put together from the request. */
public final class Setup {
    private final ObjectNode settings = Json.object();
    private final Faults faults = new Faults();
    private final List<Target> targets = new ArrayList<>();
    /** Values for places inside a variant, which wait until it is known which variant this is. */
    private final List<Map.Entry<Target, JsonNode>> inVariants = new ArrayList<>();

    private Draft draft;
    private @Nullable String variant;

    public Setup(Draft draft) {
        this.draft = draft;
    }

    /** {@code raw} is read as forgivingly as a request. */
    public Setup with(Target target, JsonNode raw) {
        if (target.variant() != null && !target.variant().equals(variant)) {
            inVariants.add(Map.entry(target, raw));
            return this;
        }
        JsonNode value = target.read(raw, faults);
        settings.set(target.asGiven(), value == null || faults.touch(target.pointer()) ? raw : value);
        if (value != null) {
            draft = draft.with(target, value);
            targets.add(target);
        }
        return this;
    }

    /** Where the variant overrides a setting, the run's record gives the value that was used. */
    public Setup as(Variant named) {
        variant = named.name();
        Draft patched = named.applyTo(draft);
        for (Target target : targets) {
            JsonNode used = patched.json().at(target.pointer());
            if (!used.equals(draft.json().at(target.pointer()))) {
                settings.set(target.asGiven(), used.isMissingNode() ? NullNode.instance : used);
            }
        }
        draft = patched;
        inVariants.stream()
                .filter(setting -> named.name().equals(setting.getKey().variant()))
                .forEach(setting -> with(setting.getKey(), setting.getValue()));
        return this;
    }

    public Draft draft() {
        return draft;
    }

    /** Null if the settings are invalid. */
    public @Nullable Scenario bind() {
        Scenario scenario = draft.bind(faults);
        return faults.isEmpty() ? scenario : null;
    }

    public List<Problem> problems() {
        return faults.problems();
    }

    ObjectNode settings() {
        return settings;
    }

    @Nullable
    String variant() {
        return variant;
    }
}

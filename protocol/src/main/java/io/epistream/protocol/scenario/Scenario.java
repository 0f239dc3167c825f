package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.schedule.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The checked inputs of one run.
 *
 * @param stopsWhenOver true without {@code days}: the run then ends with the outbreak, or on the timeline's last day
 * @param drift only a forecast's runs have one, and they all have {@code days}
 */
public record Scenario(
        ModelSpec model,
        Timeline timeline,
        boolean stopsWhenOver,
        Parameters parameters,
        JsonNode options,
        List<Intervention> interventions,
        List<Signal> signals,
        @Nullable Drift drift) {

    public Scenario with(Parameters changed, List<Intervention> changedInterventions) {
        return new Scenario(model, timeline, stopsWhenOver, changed, options, changedInterventions, signals, drift);
    }

    /** The same with other starting values, and a drift. */
    public Scenario drifting(Parameters changed, Drift by) {
        return new Scenario(model, timeline, stopsWhenOver, changed, options, interventions, signals, by);
    }
}

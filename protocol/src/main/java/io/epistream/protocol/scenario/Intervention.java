package io.epistream.protocol.scenario;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.Selection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A named change of parameters, on given days or while the state of the epidemic calls for it. One that is written for
 * {@code each} region is one of these in each, all with the same name.
 *
 * @param in the strata that it acts on; null without a structure
 */
public record Intervention(
        String name,
        Timeline.Window window,
        @Nullable Trigger when,
        @Nullable Trigger until,
        int delayDays,
        int minDays,
        List<Effect> set,
        List<Effect> multiply,
        @Nullable Selection in) {

    /**
     * A condition on a field, summed over the latest {@code days} rows.
     *
     * @param condition for all whom it reads, whatever it was written {@code per}
     * @param in the strata that it reads; null without a structure
     */
    public record Trigger(
            Field field,
            Condition condition,
            int days,
            @Nullable Selection in) {}

    /** A value for a parameter, or a factor on it. */
    public record Effect(Parameter parameter, double value) {}

    public boolean targets(Parameter parameter) {
        return Stream.concat(set.stream(), multiply.stream())
                .anyMatch(effect -> effect.parameter().index() == parameter.index());
    }
}

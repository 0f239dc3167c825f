package io.epistream.protocol.scenario;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Timeline;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A named change of parameters, on given days or while the state of the epidemic calls for it. */
public record Intervention(
        String name,
        Timeline.Window window,
        @Nullable Trigger when,
        @Nullable Trigger until,
        int delayDays,
        int minDays,
        List<Effect> set,
        List<Effect> multiply) {

    /**
     * A condition on a field, summed over the latest {@code days} rows.
     *
     * @param condition for the whole population, whatever it was written {@code per}
     */
    public record Trigger(Field field, Condition condition, int days) {}

    /** A value for a parameter, or a factor on it. */
    public record Effect(Parameter parameter, double value) {}

    public boolean targets(Parameter parameter) {
        return Stream.concat(set.stream(), multiply.stream())
                .anyMatch(effect -> effect.parameter().index() == parameter.index());
    }
}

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

    /** A condition on a field of the previous day's row. */
    public record Trigger(Field field, Condition condition) {}

    /** A value for a parameter, or a factor on it. */
    public record Effect(Parameter parameter, double value) {}

    public boolean targets(Parameter parameter) {
        return Stream.concat(set.stream(), multiply.stream())
                .anyMatch(effect -> effect.parameter().index() == parameter.index());
    }
}

package io.epistream.protocol.scenario;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.structure.ByStratum;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a health service sees of a daily flow.
 *
 * @param share read on the day of the source's event
 * @param stay null for a flow
 * @param weekdays seven factors from Monday with a mean of 1, or none
 */
public record Signal(
        OwnField field,
        Field source,
        ByStratum share,
        Lag delay,
        @Nullable Lag stay,
        List<Double> weekdays) {}

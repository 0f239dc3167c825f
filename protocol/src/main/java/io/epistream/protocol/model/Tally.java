package io.epistream.protocol.model;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outcomes that a field of a definition, or a signal, brings with it.
 *
 * @param total null for a stock
 */
public record Tally(
        Field field,
        Measure peak,
        Measure peakDay,
        @Nullable Measure total) {
    static Tally of(Field field) {
        String key = field.key();
        String name = Character.toString(Character.toUpperCase(key.codePointAt(0)))
                + key.substring(key.offsetByCodePoints(0, 1));
        return new Tally(
                field,
                new Measure("peak" + name, List.of(), false, "The highest `" + key + "`"),
                Measure.of("peak" + name + "Day", "Its first day"),
                field.kind() == Field.Kind.FLOW
                        ? new Measure("total" + name, List.of(), false, "`" + key + "` over the run")
                        : null);
    }

    Stream<Measure> measures() {
        return total == null ? Stream.of(peak, peakDay) : Stream.of(peak, peakDay, total);
    }
}

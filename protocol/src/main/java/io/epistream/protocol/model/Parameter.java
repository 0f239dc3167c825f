package io.epistream.protocol.model;

import io.epistream.protocol.schedule.ScheduleShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One input of a model.
 *
 * @param index its place in the model's table
 * @param name its whole path, if it is scheduled as a parameter is but stands elsewhere in the request
 * @param symbols the papers' names for it, accepted as aliases
 * @param byDefault NaN if it has no value unless given
 */
public record Parameter(
        int index, String name, List<String> symbols, Kind kind, double byDefault, Range range, String meaning) {
    public static final double NONE = Double.NaN;

    /** How a parameter may change over a run. */
    public enum Kind {
        /** Read on day 1 alone. */
        INITIAL,
        /** Follows a schedule and interventions. */
        LEVEL,
        /** A length of time. Follows a schedule. */
        PERIOD,
        /** Follows a schedule, never falls, and keeps its last value. */
        RUNNING_TOTAL
    }

    public String path() {
        return name.startsWith("/") ? name : "/parameters/" + name;
    }

    Key key(UnaryOperator<Shape> byStratum) {
        boolean nullIsValue = kind == Kind.PERIOD && Double.isNaN(byDefault);
        Shape shape = kind == Kind.INITIAL ? range : new ScheduleShape(range, nullIsValue);
        Key key = Key.of(name, byStratum.apply(shape), meaning)
                .alias(symbols.toArray(String[]::new))
                .byDefault(byDefault);
        return Double.isNaN(byDefault) ? key.nullable() : key;
    }

    /** Numbers the parameters as a model declares them. */
    static final class Table {
        private final List<Parameter> parameters = new ArrayList<>();

        /** {@code symbols} are separated by spaces. */
        Parameter add(String name, String symbols, Kind kind, double byDefault, Range range, String meaning) {
            List<String> aliases = symbols.isEmpty() ? List.of() : List.of(symbols.split(" ", -1));
            Parameter parameter = new Parameter(parameters.size(), name, aliases, kind, byDefault, range, meaning);
            parameters.add(parameter);
            return parameter;
        }

        List<Parameter> all() {
            return List.copyOf(parameters);
        }
    }
}

package io.epistream.cli.hub;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of a hub's model tasks: the values that each column may have, and the outputs that it takes.
 *
 * @param roundColumn the column that holds a round's date
 */
record Task(String roundColumn, Map<String, Values> columns, Map<String, Output> outputs, List<Target> targets) {
    static final String HORIZON = "horizon";
    static final String QUANTILE = "quantile";
    static final String MEDIAN = "median";

    record Values(List<String> required, List<String> optional) {
        static final Values NONE = new Values(List.of(), List.of());

        List<String> all() {
            return Stream.concat(required.stream(), optional.stream())
                    .distinct()
                    .toList();
        }

        boolean has(String value) {
            return required.contains(value) || optional.contains(value);
        }
    }

    /** An output type, with the bounds of its values. */
    record Output(boolean isRequired, Values ids, boolean isWhole, double least, double most) {}

    /**
     * What is forecast.
     *
     * @param keys column → the value that names it
     * @param timeUnit what a horizon counts; empty if the target is no step ahead
     */
    record Target(String id, String name, Map<String, String> keys, String units, String timeUnit) {
        boolean isCalled(String wanted) {
            return id.equals(wanted) || keys.containsValue(wanted);
        }
    }

    Values values(String column) {
        return columns.getOrDefault(column, Values.NONE);
    }

    /** The column that holds the last day of a horizon, if the hub has one. */
    @Nullable
    String endColumn() {
        return Stream.of("target_end_date", "target_date")
                .filter(column -> !values(column).all().isEmpty())
                .findFirst()
                .orElse(null);
    }

    /** The columns that say what is counted and where, as against when. */
    List<String> subjectColumns() {
        return columns.keySet().stream()
                .filter(column -> !column.equals(roundColumn)
                        && !column.equals(HORIZON)
                        && !column.equals(endColumn())
                        && !values(column).all().isEmpty())
                .toList();
    }
}

package io.epistream.protocol.definition;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A checked model of compartments and flows.
 *
 * @param json as written, in canonical spelling
 * @param parameters the three that every model has, and then its own
 * @param compartments name → its people at t = 0, in the order written
 * @param fields name → formula, each after the fields that it reads
 * @param unused the parameters that no expression reads
 */
public record Definition(
        JsonNode json,
        List<Parameter> parameters,
        Map<String, Expression> compartments,
        List<Flow> flows,
        Map<String, Expression> fields,
        @Nullable Expression basicReproductionNumber,
        Set<String> unused) {
    public static final String INFECTED = "infected";
    public static final String DEATHS = "deaths";
    public static final String NEW_INFECTIONS = "newInfections";
    public static final String CUMULATIVE_INFECTIONS = "cumulativeInfections";

    /**
     * People on the move.
     *
     * @param index its place in the definition's list
     * @param from null for arrivals
     * @param to null for departures
     * @param rate a day for each person in {@code from}; people a day for arrivals
     */
    public record Flow(
            int index,
            @Nullable String name,
            @Nullable String from,
            @Nullable String to,
            Expression rate) {
        public String path() {
            return "/definition/flows/" + index;
        }

        /** Where it goes, in words. */
        public String route() {
            return requireNonNullElse(from, "(outside)") + " → " + requireNonNullElse(to, "(outside)");
        }
    }

    /** The names of the daily fields that its flows add up to, each once. */
    public List<String> flowNames() {
        return flows.stream()
                .map(Flow::name)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** The rates and the fields. */
    public Stream<Expression> formulas() {
        return Stream.concat(flows.stream().map(Flow::rate), fields.values().stream());
    }
}

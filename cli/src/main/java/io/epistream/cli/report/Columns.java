package io.epistream.cli.report;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Sets compartments out in columns, so that most flows go from left to right. */
final class Columns {
    private final List<Definition.Flow> flows;
    private final Set<String> seen = new HashSet<>();

    /** Each before those that it flows to, but for flows that close a circle. */
    private final List<String> order = new ArrayList<>();

    private Columns(Definition definition) {
        flows = definition.flows();
    }

    /** Compartment → its column, from 0, in the order written. */
    static Map<String, Integer> of(Definition definition) {
        Columns columns = new Columns(definition);
        Map<String, Integer> places = new LinkedHashMap<>();
        for (String name : definition.compartments().keySet()) {
            columns.visit(name);
            places.put(name, 0);
        }
        for (String from : columns.order) {
            columns.targetsOf(from)
                    .filter(to -> columns.order.indexOf(to) > columns.order.indexOf(from))
                    .forEach(to -> places.merge(to, requireNonNull(places.get(from)) + 1, Math::max));
        }
        return places;
    }

    private void visit(String name) {
        if (seen.add(name)) {
            targetsOf(name).forEach(this::visit);
            order.add(0, name);
        }
    }

    private Stream<String> targetsOf(String from) {
        return flows.stream()
                .filter(flow -> from.equals(flow.from()))
                .map(Definition.Flow::to)
                .filter(Objects::nonNull);
    }
}

package io.epistream.protocol.definition;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What is right in a definition for one population, and means something else once each stratum works it out alone. */
public record StrataSlips(Definition definition) {

    /** {@code isByStratum} says whether the request gives a parameter by group or region. */
    public Stream<Warning> warnings(Predicate<String> isByStratum) {
        Stream<String> capacities = capacities().stream()
                .filter(isByStratum.negate())
                .map(name ->
                        "%s is set against people, and each stratum gets the whole of it; give it by stratum, or write it as a share of population"
                                .formatted(name));
        Stream<String> starts = definition.compartments().entrySet().stream()
                .filter(start ->
                        start.getValue().names().isEmpty() && start.getValue().evaluate(none -> 0) > 0)
                .map(start -> "%s starts with %s people in each stratum; use initialInfected, or a share of population"
                        .formatted(
                                start.getKey(), Text.printable(start.getValue().text())));
        Stream<String> unmixed = definition
                        .formulas()
                        .anyMatch(formula -> formula.terms().contains(new Expression.Operation(Operator.MET)))
                ? Stream.empty()
                : Stream.of(
                        "no rate uses met, so the strata never infect one another; write met(x) in place of x / living");
        return Stream.of(capacities, summedRatios(), starts, unmixed)
                .flatMap(some -> some)
                .map(WarningCode.DOUBTFUL_DEFINITION::saying);
    }

    /** Such as patients / beds. A parameter that a rate reads, and that isn't set against people, is taken for a period. */
    private Stream<String> summedRatios() {
        Set<String> capacities = capacities();
        return definition.fields().entrySet().stream().flatMap(field -> {
            List<String> names = List.copyOf(field.getValue().names());
            if (names.size() != 2 || names.stream().noneMatch(this::isCompartment)) {
                return Stream.empty();
            }
            return names.stream()
                    .filter(name -> isOwnParameter(name)
                            && field.getValue().text().matches("(?s)[^/]*/\\s*" + Pattern.quote(name) + "(?!\\w)[^/]*")
                            && (capacities.contains(name)
                                    || definition.flows().stream()
                                            .noneMatch(
                                                    flow -> flow.rate().names().contains(name))))
                    .map(name ->
                            "the field %s is added up over the strata, as %s isn't known to be people; for the ratio of the totals, write that as a share of population"
                                    .formatted(field.getKey(), name));
        });
    }

    private boolean isOwnParameter(String name) {
        return definition.json().path("parameters").has(name)
                && !name.matches("population|initialInfected|initialRecovered");
    }

    /** The parameters that a compartment is added to, taken from or compared with, as in max(0, patients - beds). */
    private Set<String> capacities() {
        Set<String> found = new TreeSet<>();
        // A formula stands for its name if it is no more than that, and otherwise for "".
        definition
                .formulas()
                .forEach(formula -> formula.interpret(new Expression.Interpreter<String>() {
                    @Override
                    public String constant(double value) {
                        return "";
                    }

                    @Override
                    public String variable(String name) {
                        return name;
                    }

                    @Override
                    public String apply(Operator operator, String a, String b) {
                        if (EnumSet.of(Operator.ADD, Operator.SUBTRACT, Operator.MIN, Operator.MAX)
                                        .contains(operator)
                                && (isCompartment(a) || isCompartment(b))) {
                            Stream.of(a, b)
                                    .filter(StrataSlips.this::isOwnParameter)
                                    .forEach(found::add);
                        }
                        return "";
                    }
                }));
        return found;
    }

    private boolean isCompartment(String name) {
        return definition.compartments().containsKey(name);
    }
}

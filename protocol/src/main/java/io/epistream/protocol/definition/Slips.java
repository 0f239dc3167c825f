package io.epistream.protocol.definition;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import java.util.HashSet;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What is valid in a definition, but far more often a slip than meant. */
public record Slips(Definition definition) {
    private static final Pattern DEAD = Pattern.compile("D|(?i:deaths?|dead|died|deceased)");

    /** In a set of factors, it starts the name of one that is inside {@code met}. */
    private static final String MET_PREFIX = "met ";

    /** {@code parameters} gives day 1's values, or NaN where one is not a plain number. */
    public Stream<Warning> warnings(ToDoubleFunction<String> parameters) {
        Stream<String> ofLiving = readsLiving() ? Stream.concat(counters(), starts(parameters)) : Stream.empty();
        return Stream.of(definition.flows().stream().flatMap(this::rate), deaths(), ofLiving)
                .flatMap(some -> some)
                .map(WarningCode.DOUBTFUL_DEFINITION::saying);
    }

    private Stream<String> rate(Definition.Flow flow) {
        Set<String> factors = factorsOf(flow.rate());
        String from = flow.from();
        if (from != null && (factors.contains(from) || factors.contains(MET_PREFIX + from))) {
            return Stream.of(
                    "%s/rate is for each person in %s, and is multiplied by %<s again; leave that out, unless crowding is meant"
                            .formatted(flow.path(), from));
        }
        boolean isRisk = factors.stream().anyMatch(factor -> factor.startsWith(MET_PREFIX))
                && flow.rate().names().stream()
                        .allMatch(name -> factors.contains(MET_PREFIX + name) || !isHeadCount(name));
        return from == null && flow.to() != null && isRisk
                ? Stream.of(
                        flow.path()
                                + " has no \"from\", so its rate is people a day, and not a risk for each person; name the compartment that they leave")
                : Stream.empty();
    }

    private Stream<String> deaths() {
        return definition.compartments().containsKey(Definition.DEATHS)
                ? Stream.empty()
                : definition.compartments().keySet().stream()
                        .filter(name -> isNeverLeft(name)
                                && (DEAD.matcher(name).matches()
                                        || into(name).anyMatch(flow -> "newDeaths".equals(flow.name()))))
                        .map(name ->
                                "the compartment %s counts among the living, and not in totalDeaths; if these are the dead, name it \"deaths\""
                                        .formatted(name));
    }

    private Stream<String> counters() {
        return definition.compartments().keySet().stream()
                .filter(name -> !name.equals(Definition.DEATHS)
                        && isNeverLeft(name)
                        && into(name).findAny().isPresent()
                        && into(name).allMatch(flow -> flow.from() == null))
                .map(name ->
                        "the compartment %s only fills from outside, and counts among the living, which thins out met and living; to count events, give their flow a \"name\" instead"
                                .formatted(name));
    }

    private Stream<String> starts(ToDoubleFunction<String> parameters) {
        double population = parameters.applyAsDouble("population");
        double sum = definition.compartments().values().stream()
                .mapToDouble(start -> start.evaluate(parameters))
                .sum();
        boolean isMeantToAddUp = definition.compartments().values().stream()
                .anyMatch(start -> start.names().contains("population"));
        return isMeantToAddUp && Math.abs(sum - population) > population / 100
                ? Stream.of("the compartments start with %s people, and population is %s; met and living count them all"
                        .formatted(Text.number(sum), Text.number(population)))
                : Stream.empty();
    }

    private boolean readsLiving() {
        return definition
                .formulas()
                .anyMatch(formula -> formula.names().contains(Expression.LIVING)
                        || formula.terms().contains(new Expression.Operation(Operator.MET)));
    }

    private boolean isHeadCount(String name) {
        return definition.compartments().containsKey(name)
                || definition.fields().containsKey(name)
                || name.equals("population")
                || name.equals(Expression.LIVING);
    }

    private boolean isNeverLeft(String name) {
        return definition.flows().stream().noneMatch(flow -> name.equals(flow.from()));
    }

    private Stream<Definition.Flow> into(String name) {
        return definition.flows().stream().filter(flow -> name.equals(flow.to()));
    }

    /** The names that a formula is plainly in proportion to. */
    private static Set<String> factorsOf(Expression formula) {
        return formula.interpret(new Expression.Interpreter<Set<String>>() {
            @Override
            public Set<String> constant(double value) {
                return new HashSet<>();
            }

            @Override
            public Set<String> variable(String name) {
                return new HashSet<>(Set.of(name));
            }

            @Override
            public Set<String> apply(Operator operator, Set<String> a, Set<String> b) {
                switch (operator) {
                    case MULTIPLY -> a.addAll(b);
                    case DIVIDE -> a.removeAll(b);
                    case ADD, SUBTRACT -> a.retainAll(b);
                    case MET -> {
                        return a.stream().map(name -> MET_PREFIX + name).collect(Collectors.toCollection(HashSet::new));
                    }
                    default -> a.clear();
                }
                return a;
            }
        });
    }
}

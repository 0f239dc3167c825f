package io.epistream.simulation.models.custom;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Expression;
import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * The reproduction number of any definition on any day: how many people one new case would infect if the susceptible
 * and the parameters stayed as they are. With A as the rates among the compartments that lead to infections, e as the
 * shares in which new cases enter them, and g as what a person in each infects a day, it is −g · A⁻¹ · e (Diekmann,
 * Heesterbeek and Roberts 2010, with the types of case weighted by their incidence).
 */
final class NextGeneration {
    private final ModelSpec model;
    private final Definition definition;
    private final List<String> names;
    private final List<Field> compartments;
    private final List<Route> routes;
    /** The compartments that people are infected from, which are held still. */
    private final BitSet susceptible = new BitSet();

    private final boolean mixes;

    /** A flow, with its compartments by their places or −1, and those that its rate reads. */
    private record Route(Expression rate, int from, int to, BitSet reads, boolean infects) {}

    NextGeneration(ModelSpec model) {
        this.model = model;
        definition = requireNonNull(model.definition());
        names = List.copyOf(definition.compartments().keySet());
        Map<String, Field> fields = model.fields().stream().collect(Collectors.toMap(Field::key, field -> field));
        compartments =
                names.stream().map(name -> requireNonNull(fields.get(name))).toList();
        Map<String, BitSet> readBy = new HashMap<>();
        names.forEach(
                name -> readBy.computeIfAbsent(name, unseen -> new BitSet()).set(names.indexOf(name)));
        definition.fields().forEach((name, formula) -> readBy.put(name, reads(formula, readBy)));
        routes = definition.flows().stream()
                .map(flow -> new Route(
                        flow.rate(),
                        placeOf(flow.from()),
                        placeOf(flow.to()),
                        reads(flow.rate(), readBy),
                        Definition.NEW_INFECTIONS.equals(flow.name())))
                .toList();
        routes.stream()
                .filter(route -> route.infects() && route.from() >= 0)
                .forEach(route -> susceptible.set(route.from()));
        mixes = definition
                .formulas()
                .anyMatch(formula -> formula.terms().contains(new Expression.Operation(Operator.MET)));
    }

    private int placeOf(@Nullable String compartment) {
        return compartment == null ? -1 : names.indexOf(compartment);
    }

    private static BitSet reads(Expression formula, Map<String, BitSet> readBy) {
        BitSet reads = new BitSet();
        formula.names().forEach(name -> reads.or(readBy.getOrDefault(name, new BitSet())));
        return reads;
    }

    double reproductionNumber(Epidemic epidemic, Inputs today, int day) {
        double[] living = new double[model.strata()];
        double[] weights = new double[living.length];
        double highest = 0;
        for (int stratum = 0; stratum < living.length; stratum++) {
            int[] own = {stratum};
            double[] people = compartments.stream()
                    .mapToDouble(field -> model.structure() == null ? epidemic.get(field) : epidemic.get(field, own))
                    .toArray();
            State state = new State(people, today.in(stratum), day);
            living[stratum] = state.living;
            double alone = state.living > 0 ? alone(state) : 0;
            weights[stratum] = state.living * alone;
            highest = Math.max(highest, alone);
        }
        return living.length > 1 && mixes && highest > 0 ? today.mixing().reproductionNumber(weights, living) : highest;
    }

    /** For a population in which everyone is like this stratum. */
    private double alone(State state) {
        int size = names.size();
        double[][] rates = new double[size][size];
        double[] infects = new double[size];
        double[] entering = new double[size];
        for (Route route : routes) {
            double[] slopes = state.slopes(route);
            for (int cause = 0; cause < size; cause++) {
                if (route.infects()) {
                    infects[cause] += slopes[cause];
                } else {
                    move(rates, route, cause, slopes[cause]);
                }
                if (route.infects() && route.to() >= 0 && slopes[cause] > 0) {
                    // The speck keeps the shares of an outbreak that has died out.
                    entering[route.to()] += slopes[cause] * (state.people[cause] + 1e-100);
                }
            }
        }
        int[] ill = leadingTo(infects, rates);
        if (ill.length == 0) {
            return 0;
        }
        try {
            RealVector cases = new ArrayRealVector(
                            Arrays.stream(ill).mapToDouble(i -> entering[i]).toArray())
                    .mapDivide(Arrays.stream(entering).sum());
            RealVector daysSpent = new LUDecomposition(
                            MatrixUtils.createRealMatrix(rates).getSubMatrix(ill, ill))
                    .getSolver()
                    .solve(cases);
            double number = -IntStream.range(0, ill.length)
                    .mapToDouble(i -> infects[ill[i]] * daysSpent.getEntry(i))
                    .sum();
            return number >= 0 ? number : Double.NaN;
        } catch (MathIllegalArgumentException infectiousForEver) {
            return Double.NaN;
        }
    }

    private static void move(double[][] rates, Route route, int cause, double slope) {
        if (route.from() >= 0) {
            rates[route.from()][cause] -= slope;
        }
        if (route.to() >= 0) {
            rates[route.to()][cause] += slope;
        }
    }

    /** The compartments whose people infect, and those that feed them. */
    private static int[] leadingTo(double[] infects, double[][] rates) {
        List<Integer> found = new ArrayList<>();
        IntStream.range(0, infects.length).filter(i -> infects[i] > 0).forEach(found::add);
        for (int next = 0; next < found.size(); next++) {
            for (int cause = 0; cause < infects.length; cause++) {
                if (rates[found.get(next)][cause] > 0 && !found.contains(cause)) {
                    found.add(cause);
                }
            }
        }
        return found.stream().mapToInt(i -> i).toArray();
    }

    /** One stratum on one day. The living are held still too. */
    private final class State implements Expression.Interpreter<Double> {
        private final double[] people;
        private final double living;
        private final Inputs today;
        private final int day;
        private final Map<String, Double> fields = new HashMap<>();

        State(double[] people, Inputs today, int day) {
            this.people = people;
            this.today = today;
            this.day = day;
            living = IntStream.range(0, people.length)
                    .filter(i -> !names.get(i).equals(Definition.DEATHS))
                    .mapToDouble(i -> people[i])
                    .sum();
        }

        /** How many more people take the route in a day, for one more in each compartment. */
        double[] slopes(Route route) {
            double[] slopes = new double[people.length];
            double rate = route.rate().interpret(this);
            double among = route.from() < 0 ? 1 : people[route.from()];
            route.reads().stream().filter(cause -> !susceptible.get(cause)).forEach(cause -> {
                double before = people[cause];
                double step = 1e-6 * Math.max(1, before);
                set(cause, before + step);
                slopes[cause] = among * (route.rate().interpret(this) - rate) / step;
                set(cause, before);
            });
            if (route.from() >= 0 && !susceptible.get(route.from())) {
                slopes[route.from()] += rate;
            }
            return slopes;
        }

        private void set(int compartment, double value) {
            people[compartment] = value;
            fields.clear();
        }

        @Override
        public Double constant(double value) {
            return value;
        }

        @Override
        public Double variable(String name) {
            if (definition.fields().containsKey(name)) {
                Double known = fields.get(name);
                // One field may read another, which computeIfAbsent forbids.
                if (known == null) {
                    known = requireNonNull(definition.fields().get(name)).interpret(this);
                    fields.put(name, known);
                }
                return known;
            }
            return switch (name) {
                case Expression.TIME -> (double) day;
                case Expression.LIVING -> living;
                default -> names.contains(name) ? people[names.indexOf(name)] : today.get(model.parameter(name));
            };
        }

        @Override
        public Double apply(Operator operator, Double a, Double b) {
            return operator.apply(a, operator == Operator.MET ? living : b);
        }
    }
}

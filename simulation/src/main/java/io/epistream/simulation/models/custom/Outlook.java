package io.epistream.simulation.models.custom;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Extent;
import io.epistream.simulation.models.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Proves, where it can, that few infections and deaths are still to come in one population. {@link StrataOutlook}
 * has one for each stratum.
 *
 * <p>A flow is a trickle if it is at most in proportion to some embers: compartments that hold less than one person,
 * drain at a rate above 0, and are fed by trickles alone. Suppose that all trickles together never move more than
 * {@link #MOST_TRICKLED} people. Then each compartment stays within that of what the other flows can make it, which bounds
 * every rate, and the embers x obey x' ≤ (F − V)·x. If that decays, ∫x ≤ (V − F)⁻¹·x(0), which bounds each trickle. If
 * they come to less than was supposed, they can never be the first to break the supposition, and so it holds.
 */
final class Outlook {
    private static final double MOST_TRICKLED = 10;
    private static final double MOST_SHARE_TRICKLED = 0.001;
    private static final int MOST_ROUNDS = 8;

    /** Registers × compartments. Past this, looking ahead is about as quick. */
    private static final int LARGEST = 20_000;

    private final Program program;
    private final double[] people;
    private final int compartments;
    private final double mostTrickled;

    /** Whether {@code met} reaches other strata. Its register then has a slope of its own, as an ember does. */
    private final boolean isStratum;

    private final Bound[] bounds;
    private final Bound[] fluxes;
    private final double[] drains;
    private final Set<Integer> embers = new TreeSet<>();

    /** The flows that are no trickles. */
    private final List<Program.Transition> streams = new ArrayList<>();

    Outlook(Program program, double[] people, Inputs inputs, int day, boolean isStratum) {
        this.isStratum = isStratum;
        mostTrickled = isStratum
                ? Math.min(
                        MOST_TRICKLED,
                        MOST_SHARE_TRICKLED * Arrays.stream(people).sum())
                : MOST_TRICKLED;
        this.program = program;
        this.people = people;
        compartments = program.compartments.size();
        bounds = new Bound[program.registers()];
        fluxes = new Bound[program.transitions.size()];
        drains = new double[compartments];
        program.constants.forEach((register, value) -> bounds[register] = Bound.between(value, value));
        for (Parameter parameter : program.definition.parameters()) {
            Extent extent = inputs.after(day, parameter);
            bounds[program.register(parameter)] = Bound.between(extent.lowest(), extent.highest());
        }
        bounds[program.time] = Bound.between(day, Double.POSITIVE_INFINITY);
        run(program.onChange);
        IntStream.range(0, compartments)
                .filter(compartment -> people[compartment] < 1)
                .forEach(embers::add);
    }

    /** A bound on the infections and deaths after {@code day}, which ended with {@code people}; infinity if there is no proof. */
    static double mostToll(Program program, double[] people, Inputs inputs, int day) {
        Outlook outlook = isWorthTrying(program) ? new Outlook(program, people, inputs, day, false) : null;
        double[] personDays = outlook != null && outlook.settle() ? outlook.personDays() : null;
        return outlook == null || personDays == null ? Double.POSITIVE_INFINITY : outlook.mostToll(personDays);
    }

    static boolean isWorthTrying(Program program) {
        return !program.definition.fields().containsKey(Definition.DEATHS)
                && program.registers() * program.compartments.size() <= LARGEST;
    }

    /** Finds the embers and the trickles. Returns whether the infected are embers alone. */
    boolean settle() {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boundFlows();
            if (!sortFlows()) {
                run(program.forFields);
                return bounds[program.register(Definition.INFECTED)].slopes() != null;
            }
        }
        return false;
    }

    private void boundFlows() {
        double living = 0;
        Bound sum = Bound.between(0, 0);
        for (int compartment = 0; compartment < compartments; compartment++) {
            bounds[compartment] = boundOf(compartment);
            if (program.isLiving(compartment)) {
                living += people[compartment];
                sum = sum.apply(Operator.ADD, bounds[compartment]);
            }
        }
        boolean isClosed =
                streams.stream().allMatch(flow -> program.isLiving(flow.from()) == program.isLiving(flow.to()));
        bounds[program.living] =
                isClosed ? Bound.between(Math.max(0, living - mostTrickled), living + mostTrickled) : sum;
        run(program.forRates);
        Arrays.fill(drains, 0);
        for (Program.Transition flow : program.transitions) {
            Bound rate = bounds[flow.rate()];
            fluxes[flow.flow().index()] = flow.from() == Program.NONE ? rate : rate.times(bounds[flow.from()]);
            if (flow.from() != Program.NONE) {
                drains[flow.from()] += Math.max(0, rate.low());
            }
        }
    }

    /** At most, it gains everyone whom streams can bring to it. At least, it keeps those whom none can take. */
    private Bound boundOf(int compartment) {
        Set<Integer> sources = new TreeSet<>(Set.of(compartment));
        for (int known = 0; known < sources.size(); ) {
            known = sources.size();
            streams.stream().filter(flow -> sources.contains(flow.to())).forEach(flow -> sources.add(flow.from()));
        }
        double most = mostTrickled
                + sources.stream()
                        .mapToDouble(source -> source == Program.NONE ? Double.POSITIVE_INFINITY : people[source])
                        .sum();
        boolean canEmpty = streams.stream().anyMatch(flow -> flow.from() == compartment);
        return new Bound(
                canEmpty ? 0 : Math.max(0, people[compartment] - mostTrickled),
                most,
                embers.contains(compartment) ? Map.of(compartment, 1.0) : null);
    }

    /** Returns whether anything that was taken for an ember or a trickle proved not to be one. */
    private boolean sortFlows() {
        boolean changed = embers.removeIf(ember -> drains[ember] == 0);
        for (Program.Transition flow : program.transitions) {
            if (fluxes[flow.flow().index()].slopes() == null && !streams.contains(flow)) {
                streams.add(flow);
                embers.remove(flow.to());
                changed = true;
            }
        }
        return changed;
    }

    /** {@code personDays} bounds the integral of each register that has slopes on it. */
    double mostToll(double[] personDays) {
        double trickled = 0;
        double toll = 0;
        for (Program.Transition flow : program.transitions) {
            boolean isStream = streams.contains(flow);
            double moved = isStream ? Double.POSITIVE_INFINITY : integral(slopesOf(flow), personDays);
            trickled += isStream ? 0 : moved;
            toll += Definition.NEW_INFECTIONS.equals(flow.flow().name()) ? moved : 0;
            toll += Definition.DEATHS.equals(flow.flow().to())
                            || Definition.DEATHS.equals(flow.flow().from())
                    ? moved
                    : 0;
        }
        return trickled < mostTrickled ? toll : Double.POSITIVE_INFINITY;
    }

    /** A bound on each ember's ∫x, or null if they may not decay: V − F takes a positive vector to one only if they do. */
    private double @Nullable [] personDays() {
        RealMatrix loss = MatrixUtils.createRealIdentityMatrix(compartments);
        embers.forEach(ember -> loss.setEntry(ember, ember, drains[ember]));
        for (Program.Transition flow : program.transitions) {
            if (embers.contains(flow.to())) {
                slopesOf(flow).forEach((source, slope) -> loss.addToEntry(flow.to(), source, -slope));
            }
        }
        DecompositionSolver solver = new LUDecomposition(loss).getSolver();
        if (!solver.isNonSingular()) {
            return null;
        }
        double[] start = IntStream.range(0, compartments)
                .mapToDouble(i -> 1e-9 + (embers.contains(i) ? people[i] : 0))
                .toArray();
        double[] personDays = solver.solve(MatrixUtils.createRealVector(start)).toArray();
        return Arrays.stream(personDays).allMatch(days -> days > 0) ? personDays : null;
    }

    /** Each ember's ∫x, if it starts with {@code spare} more people and is fed as {@code personDays} say; 0 for the rest. */
    double[] fedBy(double[] personDays, double spare) {
        double[] next = new double[personDays.length];
        embers.forEach(ember -> next[ember] = (people[ember] + spare) / drains[ember]);
        for (Program.Transition flow : program.transitions) {
            if (embers.contains(flow.to())) {
                next[flow.to()] += integral(slopesOf(flow), personDays) / drains[flow.to()];
            }
        }
        return next;
    }

    Bound boundOn(int register) {
        return bounds[register];
    }

    static double integral(Map<Integer, Double> slopes, double[] personDays) {
        double integral = 0;
        for (Map.Entry<Integer, Double> slope : slopes.entrySet()) {
            integral += slope.getValue() * personDays[slope.getKey()];
        }
        return integral;
    }

    private Bound met(Program.Step step) {
        return bounds[step.a()].slopes() == null
                ? Bound.ANY
                : new Bound(0, Double.POSITIVE_INFINITY, Map.of(step.out(), 1.0));
    }

    private Map<Integer, Double> slopesOf(Program.Transition trickle) {
        return requireNonNull(fluxes[trickle.flow().index()].slopes());
    }

    private void run(List<Program.Step> steps) {
        for (Program.Step step : steps) {
            bounds[step.out()] = isStratum && step.operator() == Operator.MET
                    ? met(step)
                    : bounds[step.a()].apply(step.operator(), bounds[step.b()]);
        }
    }
}

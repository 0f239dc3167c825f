package io.epistream.simulation.models.custom;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.structure.Structure;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.population.Contacts;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The proof of {@link Outlook} for a structure. The integral of each {@code met} is at most that of its embers, met among the
 * fewest living and with the most contacts that are to come. So all embers' integrals u obey u ≤ b + A·u, where b comes of
 * their people now, and A has no negative entry. Any v with v ≥ b + A·v bounds them, as b is above 0.
 */
final class StrataOutlook {
    private static final int MOST_ROUNDS = 1000;

    /** People who are added to all of each ember's strata together, so that no b is 0. */
    private static final double SPARE = 1e-4;

    /** Integrals that grow past this many days of one person are taken to grow for ever. */
    private static final double HOPELESS = 1e6;

    private final Program program;
    private final Contacts contacts;
    private final List<Program.Step> meetings;

    /** By stratum, for those that can have people. */
    private final Map<Integer, Outlook> outlooks = new LinkedHashMap<>();

    private final double[] fewestLiving;

    private StrataOutlook(ModelSpec model) {
        program = Program.of(model);
        contacts = new Contacts(model);
        meetings = program.forRates.stream()
                .filter(step -> step.operator() == Operator.MET)
                .toList();
        fewestLiving = new double[model.strata()];
    }

    /** A bound on the infections and deaths after {@code day}, which ended in {@code state}; infinity if there is no proof. */
    static double mostToll(ModelSpec model, double[] state, Inputs inputs, int day) {
        StrataOutlook outlook = new StrataOutlook(model);
        return Outlook.isWorthTrying(outlook.program)
                        && hasSteadyCommuters(model, inputs, day)
                        && outlook.settle(state, inputs, day)
                ? outlook.mostToll()
                : Double.POSITIVE_INFINITY;
    }

    /** More commuters can mean more infections or fewer, so no one number of them is the worst. */
    private static boolean hasSteadyCommuters(ModelSpec model, Inputs inputs, int day) {
        return requireNonNull(model.structure()).links().isEmpty()
                || IntStream.range(0, model.strata())
                        .mapToObj(stratum -> inputs.in(stratum).after(day, model.parameter(Structure.COMMUTING_FACTOR)))
                        .allMatch(extent -> extent.lowest() == extent.highest());
    }

    private boolean settle(double[] state, Inputs inputs, int day) {
        contacts.update(
                (stratum, parameter) -> inputs.in(stratum).after(day, parameter).highest());
        boolean hasArrivals = program.transitions.stream().anyMatch(flow -> flow.from() == Program.NONE);
        int strata = fewestLiving.length;
        for (int stratum = 0; stratum < strata; stratum++) {
            double[] people = new double[program.compartments.size()];
            for (int compartment = 0; compartment < people.length; compartment++) {
                people[compartment] = Math.max(0, state[compartment * strata + stratum]);
            }
            if (hasArrivals || Arrays.stream(people).sum() > 0) {
                Outlook outlook = new Outlook(program, people, inputs.in(stratum), day, true);
                if (!outlook.settle()
                        || outlook.boundOn(program.living).low() <= 0
                        || meetings.stream()
                                .anyMatch(step -> outlook.boundOn(step.a()).slopes() == null)) {
                    return false;
                }
                fewestLiving[stratum] = outlook.boundOn(program.living).low();
                outlooks.put(stratum, outlook);
            }
        }
        return true;
    }

    /** Sums the series b + A·b + …, with twice the spare people in b, until it is such a v. */
    private double mostToll() {
        double spare = SPARE / fewestLiving.length;
        double[][] days = new double[fewestLiving.length][program.registers()];
        for (int round = 0; round < MOST_ROUNDS; round++) {
            meet(days);
            boolean isBound = true;
            double toll = 0;
            double all = 0;
            for (Map.Entry<Integer, Outlook> stratum : outlooks.entrySet()) {
                Outlook outlook = stratum.getValue();
                double[] own = days[stratum.getKey()];
                if (isBound) {
                    double[] needed = outlook.fedBy(own, spare);
                    isBound = IntStream.range(0, needed.length).allMatch(register -> needed[register] <= own[register]);
                    toll += outlook.mostToll(own);
                }
                days[stratum.getKey()] = outlook.fedBy(own, 2 * spare);
                all += Arrays.stream(days[stratum.getKey()]).sum();
            }
            if (isBound || !(all < HOPELESS)) {
                return isBound ? toll : Double.POSITIVE_INFINITY;
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Fills in the integral of each {@code met}. {@code days} is stratum → register → its integral. */
    private void meet(double[][] days) {
        double[] amounts = new double[days.length];
        double[] met = new double[days.length];
        for (Program.Step step : meetings) {
            outlooks.forEach((stratum, outlook) -> amounts[stratum] =
                    Outlook.integral(requireNonNull(outlook.boundOn(step.a()).slopes()), days[stratum]));
            contacts.met(amounts, fewestLiving, met);
            for (int stratum = 0; stratum < days.length; stratum++) {
                days[stratum][step.out()] = met[stratum];
            }
        }
    }
}

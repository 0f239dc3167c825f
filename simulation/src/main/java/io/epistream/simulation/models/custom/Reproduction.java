package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Expression;
import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.simulation.models.Inputs;

/** A definition's basic reproduction number, from the formula that it gives for one population. */
final class Reproduction {
    private Reproduction() {}

    /** NaN if it can't be told. */
    static double basic(ModelSpec model, Inputs dayOne) {
        Program program = Program.of(model);
        Expression formula = program.definition.basicReproductionNumber();
        if (formula == null) {
            return Double.NaN;
        }
        if (model.structure() == null) {
            return formula.evaluate(read -> dayOne.get(model.parameter(read)));
        }
        double[] people = new double[model.strata()];
        double[] weights = new double[people.length];
        double highest = 0;
        for (int stratum = 0; stratum < people.length; stratum++) {
            Inputs own = dayOne.in(stratum);
            people[stratum] = own.get(Custom.POPULATION);
            double alone = people[stratum] > 0 ? formula.evaluate(read -> own.get(model.parameter(read))) : 0;
            weights[stratum] = people[stratum] * alone;
            highest = Math.max(highest, alone);
        }
        long meetings = program.forRates.stream()
                .filter(step -> step.operator() == Operator.MET)
                .count();
        if (meetings == 0 || !Double.isFinite(highest)) {
            return highest;
        }
        // With several ways to be infected, one number for each stratum doesn't say who infects whom.
        boolean differs =
                program.definition.parameters().stream().anyMatch(parameter -> Double.isNaN(dayOne.get(parameter)));
        return meetings > 1 && differs ? Double.NaN : dayOne.mixing().reproductionNumber(weights, people);
    }
}

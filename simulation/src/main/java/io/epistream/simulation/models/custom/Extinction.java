package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Extent;
import io.epistream.simulation.models.Inputs;
import java.util.List;

/**
 * Proves, where it can, that with whole people nobody will be infected or die again. It supposes that the empty
 * compartments stay empty, and gives up each one that a flow could then reach.
 */
final class Extinction {
    private static final Bound NOBODY = Bound.between(0, 0);
    private static final Bound ANYBODY = Bound.between(0, Double.POSITIVE_INFINITY);

    private final Program program;
    private final Bound[] bounds;

    Extinction(Program program, Registers registers, Inputs inputs, int day) {
        this.program = program;
        bounds = new Bound[program.registers()];
        program.constants.forEach((register, value) -> bounds[register] = Bound.between(value, value));
        for (Parameter parameter : program.definition.parameters()) {
            double lowest = Double.POSITIVE_INFINITY;
            double highest = Double.NEGATIVE_INFINITY;
            for (int stratum = 0; stratum < registers.strata(); stratum++) {
                Extent extent = inputs.in(stratum).after(day, parameter);
                lowest = Math.min(lowest, extent.lowest());
                highest = Math.max(highest, extent.highest());
            }
            bounds[program.register(parameter)] = Bound.between(lowest, highest);
        }
        for (int compartment = 0; compartment < program.compartments.size(); compartment++) {
            bounds[compartment] = registers.total(compartment) == 0 ? NOBODY : ANYBODY;
        }
        bounds[program.living] = ANYBODY;
        bounds[program.time] = Bound.between(day, Double.POSITIVE_INFINITY);
        run(program.onChange);
    }

    boolean isCertain() {
        List<Program.Transition> possible;
        boolean reachesMore;
        do {
            run(program.forRates);
            possible = program.transitions.stream()
                    .filter(flow -> !isZero(flow.rate()) && (flow.from() == Program.NONE || !isZero(flow.from())))
                    .toList();
            reachesMore = false;
            for (Program.Transition flow : possible) {
                if (flow.to() != Program.NONE && isZero(flow.to())) {
                    bounds[flow.to()] = ANYBODY;
                    reachesMore = true;
                }
            }
        } while (reachesMore);
        run(program.forFields);
        return isZero(program.register(Definition.INFECTED))
                && possible.stream().map(Program.Transition::flow).noneMatch(this::addsToToll);
    }

    private boolean addsToToll(Definition.Flow flow) {
        return Definition.NEW_INFECTIONS.equals(flow.name())
                || Definition.DEATHS.equals(flow.to())
                || Definition.DEATHS.equals(flow.from())
                || program.definition.fields().containsKey(Definition.DEATHS);
    }

    private boolean isZero(int register) {
        return bounds[register].low() == 0 && bounds[register].high() == 0;
    }

    private void run(List<Program.Step> steps) {
        for (Program.Step step : steps) {
            boolean isRatio = step.operator() == Operator.MET || step.operator() == Operator.DIVIDE;
            bounds[step.out()] =
                    isRatio && isZero(step.a()) ? NOBODY : bounds[step.a()].apply(step.operator(), bounds[step.b()]);
        }
    }
}

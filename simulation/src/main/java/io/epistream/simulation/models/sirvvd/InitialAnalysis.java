package io.epistream.simulation.models.sirvvd;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.simulation.models.Report;
import java.util.List;

/** What the paper derives from the initial state and day 1's parameters, without solving the equations. */
final class InitialAnalysis {
    private final Equations rates;
    private final double[] start;
    private final double population;

    InitialAnalysis(Equations rates, double[] start, double population) {
        this.rates = rates;
        this.start = start.clone();
        this.population = population;
    }

    /** The closed form of all three groups; NaN once it passes the population. */
    double closedForm(int day) {
        double sum = group(day, 0) + group(day, 1) + group(day, 2);
        return sum <= population ? sum : Double.NaN;
    }

    double closedForm(int day, int doses) {
        return Double.isNaN(closedForm(day)) ? Double.NaN : group(day, doses);
    }

    /** Ij(t) = Xj · exp((βW − γ)·t) + (Ij(0) − Xj) · exp(−γt), with Xj = I(0) · wj / W. */
    private double group(int day, int doses) {
        double weight = rates.exposed(start, doses);
        double growing = weight > 0 ? Equations.infected(start) * weight / rates.exposed(start) : 0;
        double grown = growing > 0 ? growing * StrictMath.exp(growthRate() * day) : 0;
        return Math.max(0, grown + (start[Equations.I0 + doses] - growing) * StrictMath.exp(-rates.gamma() * day));
    }

    private double growthRate() {
        return rates.beta() * rates.exposed(start) - rates.gamma();
    }

    void report(Report outcome) {
        double infectable = start[Equations.S] + start[Equations.V1] + start[Equations.V2];
        double sustainable = rates.beta() > 0 ? rates.gamma() / rates.beta() : Double.POSITIVE_INFINITY;
        double excess = infectable - rates.sigma1() * start[Equations.V1] - sustainable;
        double target = excess <= 0 ? 0 : rates.sigma2() > 0 ? excess / rates.sigma2() : Double.NaN;
        outcome.set(Measure.BASIC_REPRODUCTION_NUMBER, rates.beta() * population / rates.gamma());
        outcome.set(Sirvvd.GROWTH_RATE, growthRate());
        outcome.set(Sirvvd.TARGET_DOSE2, target);
        outcome.set(Sirvvd.TARGET_DOSE2_RATE, infectable > 0 ? target / infectable : 0);
        outcome.set(
                Sirvvd.VACCINATION_VERDICT,
                List.of(Sirvvd.Verdict.values()).indexOf(verdict(rates.beta() * infectable)));
    }

    private Sirvvd.Verdict verdict(double spread) {
        if (spread < rates.gamma()) {
            return Sirvvd.Verdict.NOT_NEEDED;
        }
        return rates.sigma2() < 1 - rates.gamma() / spread ? Sirvvd.Verdict.UNREACHABLE : Sirvvd.Verdict.REACHABLE;
    }
}

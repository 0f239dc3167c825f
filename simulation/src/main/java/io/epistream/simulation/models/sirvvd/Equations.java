package io.epistream.simulation.models.sirvvd;

import io.epistream.protocol.model.Sirvvd;
import io.epistream.simulation.models.Inputs;

/**
 * The SIRVVD equations of Omae, Sasaki, Toyotani, Hara and Takahashi, for one set of parameters. With I = I0 + I1 + I2:
 *
 * <pre>
 * S'  = −βSI − α1·S + θ0·R + θ1·V1 + θ2·V2
 * V1' = α1·S − (α2 + θ1)·V1 − (1 − σ1)·β·V1·I
 * V2' = α2·V1 − θ2·V2 − (1 − σ2)·β·V2·I
 * I0' = βSI − γ·I0
 * Ij' = (1 − σj)·β·Vj·I − γ·Ij
 * R'  = γ·Σ(1 − δj)·Ij − θ0·R
 * D'  = γ·Σ δj·Ij
 * </pre>
 */
record Equations(
        double beta,
        double gamma,
        double alpha1,
        double alpha2,
        double sigma1,
        double sigma2,
        double theta0,
        double theta1,
        double theta2,
        double delta0,
        double delta1,
        double delta2) {
    static final int S = 0;
    static final int V1 = 1;
    static final int V2 = 2;
    static final int I0 = 3;
    static final int I1 = 4;
    static final int I2 = 5;
    static final int R = 6;
    static final int STOCKS = 7;
    /** The two flows, summed over the latest day. */
    static final int INFECTIONS = 7;

    static final int DEATHS = 8;
    static final int SIZE = 9;

    static Equations of(Inputs today, double firstGamma) {
        // The request's own values were checked against this bound; an intervention's are clamped to it.
        double fastest = Sirvvd.FASTEST_SPREAD / today.get(Sirvvd.POPULATION);
        return new Equations(
                Math.min(Sirvvd.beta(today::get, firstGamma), fastest),
                Sirvvd.gamma(today::get),
                today.get(Sirvvd.DOSE1_RATE),
                today.get(Sirvvd.DOSE2_RATE),
                today.get(Sirvvd.DOSE1_EFFECTIVENESS),
                today.get(Sirvvd.DOSE2_EFFECTIVENESS),
                today.get(Sirvvd.RECOVERED_WANING_RATE),
                today.get(Sirvvd.DOSE1_WANING_RATE),
                today.get(Sirvvd.DOSE2_WANING_RATE),
                today.get(Sirvvd.FATALITY_RATE),
                today.get(Sirvvd.DOSE1_FATALITY_RATE),
                today.get(Sirvvd.DOSE2_FATALITY_RATE));
    }

    void slopes(double[] y, double[] rates) {
        // Read first, as the JIT can't know that writing the rates leaves them as they are.
        double s = y[S];
        double v1 = y[V1];
        double v2 = y[V2];
        double i0 = y[I0];
        double i1 = y[I1];
        double i2 = y[I2];
        double r = y[R];
        double force = beta * (i0 + i1 + i2);
        double caught0 = force * s;
        double caught1 = force * ((1 - sigma1) * v1);
        double caught2 = force * ((1 - sigma2) * v2);

        rates[S] = theta0 * r + theta1 * v1 + theta2 * v2 - alpha1 * s - caught0;
        rates[V1] = alpha1 * s - (alpha2 + theta1) * v1 - caught1;
        rates[V2] = alpha2 * v1 - theta2 * v2 - caught2;
        rates[I0] = caught0 - gamma * i0;
        rates[I1] = caught1 - gamma * i1;
        rates[I2] = caught2 - gamma * i2;
        rates[R] = gamma * ((1 - delta0) * i0 + (1 - delta1) * i1 + (1 - delta2) * i2) - theta0 * r;
        rates[INFECTIONS] = caught0 + caught1 + caught2;
        rates[DEATHS] = gamma * (delta0 * i0 + delta1 * i1 + delta2 * i2);
    }

    static double infected(double[] y) {
        return y[I0] + y[I1] + y[I2];
    }

    /** wj: the people with this many doses, weighted by how easily they are infected. */
    double exposed(double[] y, int doses) {
        return doses == 0 ? y[S] : doses == 1 ? (1 - sigma1) * y[V1] : (1 - sigma2) * y[V2];
    }

    /** W = Σ wj. */
    double exposed(double[] y) {
        return exposed(y, 0) + exposed(y, 1) + exposed(y, 2);
    }
}

package io.epistream.simulation.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepperTest {
    /** Prey, predators, and the sum of the prey that they eat, with seasons. */
    private static final class Hunt implements Stepper.Equations, OrdinaryDifferentialEquation {
        @Override
        public int getDimension() {
            return 3;
        }

        @Override
        public double[] computeDerivatives(double time, double[] y) {
            double eaten = 1e-3 * y[0] * y[1];
            return new double[] {0.1 * (1 + 0.3 * Math.sin(time / 20)) * y[0] - eaten, 0.2 * eaten - 0.05 * y[1], eaten
            };
        }

        @Override
        public boolean slopes(double time, double[] state, double[] slopes) {
            System.arraycopy(computeDerivatives(time, state), 0, slopes, 0, 3);
            return true;
        }

        @Override
        public void checkpoint() {}
    }

    @Test
    void everyDayAgreesWithHipparchus() {
        Hunt hunt = new Hunt();
        double[] state = {1000, 10, 0};
        double[] expected = state.clone();
        Stepper stepper = new Stepper(hunt, 2, 1, 1e-12);
        stepper.restart(0, state);
        for (int day = 1; day <= 500; day++) {
            expected[2] = 0;
            expected = new DormandPrince853Integrator(1e-10, 1, 1e-14, 1e-13)
                    .integrate(hunt, new ODEState(day - 1, expected), day)
                    .getPrimaryState();
            assertThat(stepper.solveTo(day, Double.POSITIVE_INFINITY, state)).isTrue();
            for (int i = 0; i < 3; i++) {
                assertThat(state[i])
                        .as("value %d on day %d", i, day)
                        .isCloseTo(expected[i], within(1e-7 * expected[i]));
            }
        }
    }

    /** Near the edge of stability a step ends well, and yet its dense output can swing. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1, 2, 5, 20})
    void daysInsideLongStepsAreAccurateBehindAQuickStage(double quick) {
        double slow = 0.01;
        Stepper stepper = new Stepper(
                (time, y, slopes) -> {
                    slopes[0] = -slow * y[0];
                    slopes[1] = slow * y[0] - quick * y[1];
                    slopes[2] = quick * y[1];
                    return true;
                },
                2,
                1,
                1e-12);
        double[] state = {1e9, 0, 0};
        stepper.restart(0, state);
        double left = 1e9;
        for (int day = 1; day <= 500; day++) {
            assertThat(stepper.solveTo(day, Double.POSITIVE_INFINITY, state)).isTrue();
            double passing = 1e9 * slow / (quick - slow) * (Math.exp(-slow * day) - Math.exp(-quick * day));
            double passed = left - 1e9 * Math.exp(-slow * day) - passing;
            left -= passed;
            assertThat(state[1]).as("day %d", day).isCloseTo(passing, within(1e-7 * passing));
            assertThat(state[2]).as("day %d", day).isCloseTo(passed, within(1e-7 * passed));
        }
    }
}

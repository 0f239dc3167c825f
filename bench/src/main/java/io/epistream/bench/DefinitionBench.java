package io.epistream.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.numerics.Stepper;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.work.Cores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/** SIRVVD as a definition against the built-in model, and our stepper against Hipparchus's. Times are the thread's CPU time. */
public final class DefinitionBench {
    private static final int DAYS = 365;
    private static final int RUNS_A_ROUND = 1000;
    private static final List<String> STATE = List.of(
            "susceptible",
            "dose1",
            "dose2",
            "infectedUnvaccinated",
            "infectedDose1",
            "infectedDose2",
            "recovered",
            "deaths");

    private DefinitionBench() {}

    static void report() throws Exception {
        ObjectNode defined = (ObjectNode) Json.parse(Files.readAllBytes(Path.of("examples/sirvvd-defined.json")));
        ObjectNode builtIn = defined.deepCopy().put("model", "sirvvd").without("definition");
        double[][] ours = new double[STATE.size()][DAYS];
        double[][] theirs = new double[STATE.size()][DAYS];
        compare(
                "A SIRVVD year as a definition",
                run(defined, ours),
                "The built-in model",
                run(builtIn, theirs),
                "2 or less");
        requireAlike(ours, theirs);
        compare(
                "The same as a request, read and answered",
                answer(defined),
                "The built-in model",
                answer(builtIn),
                "2 or less");

        double[][] stepped = new double[Seir.SIZE][DAYS];
        double[][] integrated = new double[Seir.SIZE][DAYS];
        compare(
                "Hipparchus on a year of SEIR, written in Java",
                () -> integrate(integrated),
                "Our stepper",
                () -> step(stepped),
                "3 or more");
        requireAlike(stepped, integrated);
    }

    private static void compare(String what, Runnable work, String against, Runnable peer, String target)
            throws Exception {
        List<Rounds> times = Rounds.inTurn(() -> microseconds(work), () -> microseconds(peer));
        Bench.row(
                what,
                times.get(0).in("µs"),
                against + ": " + times.get(1).in("µs"),
                times.get(0).over(times.get(1)),
                target);
    }

    private static double microseconds(Runnable work) {
        return 1e6 * Rounds.cpuSeconds(RUNS_A_ROUND, work);
    }

    private static Runnable run(ObjectNode request, double[][] columns) {
        Scenario scenario = Workload.scenario(request.toString());
        Field[] fields = STATE.stream()
                .map(Json::text)
                .map(scenario.model().fieldChoice()::get)
                .toArray(Field[]::new);
        return () -> Simulator.run(
                scenario,
                (day, row) -> {
                    for (int field = 0; field < fields.length; field++) {
                        columns[field][day - 1] = row.get(fields[field]);
                    }
                },
                () -> {});
    }

    private static Runnable answer(ObjectNode request) {
        byte[] bytes = Json.bytes(request);
        return () -> Workload.answer(bytes, Cores.CALLER);
    }

    private static void requireAlike(double[][] ours, double[][] theirs) {
        for (int field = 0; field < ours.length; field++) {
            for (int day = 0; day < DAYS; day++) {
                if (!(Math.abs(ours[field][day] - theirs[field][day]) <= 1e-6 * Math.max(1, theirs[field][day]))) {
                    throw new IllegalStateException("the two differ in column " + field + " on day " + (day + 1));
                }
            }
        }
    }

    private static void step(double[][] columns) {
        double[] state = Seir.start();
        Stepper stepper = new Stepper(new Seir(), Seir.SIZE, 0, 0);
        stepper.restart(0, state);
        for (int day = 1; day <= DAYS && stepper.solveTo(day, DAYS, state); day++) {
            keep(state, day, columns);
        }
    }

    private static void integrate(double[][] columns) {
        DormandPrince853Integrator integrator = new DormandPrince853Integrator(1e-13, 32, 1e-12, Stepper.TOLERANCE);
        integrator.addStepHandler(step -> {
            for (int day = (int) step.getPreviousState().getTime() + 1;
                    day <= step.getCurrentState().getTime();
                    day++) {
                keep(step.getInterpolatedState(day).getPrimaryState(), day, columns);
            }
        });
        keep(
                integrator
                        .integrate(new Seir(), new ODEState(0, Seir.start()), DAYS)
                        .getPrimaryState(),
                DAYS,
                columns);
    }

    private static void keep(double[] state, int day, double[][] columns) {
        for (int i = 0; i < state.length; i++) {
            columns[i][day - 1] = state[i];
        }
    }

    /** With waning, so that no compartment falls below the tolerance that the two solvers share. */
    private static final class Seir implements Stepper.Equations, OrdinaryDifferentialEquation {
        static final int SIZE = 4;

        static double[] start() {
            return new double[] {999_990, 0, 10, 0};
        }

        @Override
        public boolean slopes(double time, double[] y, double[] slopes) {
            double caught = 4e-7 * y[0] * y[2];
            slopes[0] = 0.005 * y[3] - caught;
            slopes[1] = caught - y[1] / 3;
            slopes[2] = y[1] / 3 - 0.2 * y[2];
            slopes[3] = 0.2 * y[2] - 0.005 * y[3];
            return true;
        }

        @Override
        public void checkpoint() {}

        @Override
        public int getDimension() {
            return SIZE;
        }

        @Override
        public double[] computeDerivatives(double time, double[] y) {
            double[] slopes = new double[SIZE];
            slopes(time, y, slopes);
            return slopes;
        }
    }
}

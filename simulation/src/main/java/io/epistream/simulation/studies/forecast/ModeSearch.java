package io.epistream.simulation.studies.forecast;

import io.epistream.simulation.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/** Finds the likeliest position by Gauss–Newton steps, and the likeliest spreads as it goes. */
final class ModeSearch {
    static final int USUAL_ROUNDS = 10;

    private static final int MOST_ROUNDS = 40;
    private static final int MOST_HALVINGS = 10;
    /** Far above the solver's error, and far below any doubt. */
    private static final double NUDGE = 1e-4;
    /** A gain in deviance that is worth no further round. */
    private static final double SETTLED = 0.05;
    /** Until the gains are this small, the misses say more about the search than about the noise. */
    private static final double NEAR = 20;

    private static final double LOOSE_NOISE = 0.3;

    private final Trajectories trajectories;
    private final Evidence evidence;
    private final Unknowns unknowns;
    private final Function<List<double[]>, List<double[]>> expect;
    private final Runnable checkpoint;

    /** Where the search ended. */
    record Mode(Tangent tangent, SpreadSearch.Summit summit, boolean isSettled) {}

    ModeSearch(Trajectories trajectories, Function<List<double[]>, List<double[]>> expect, Runnable checkpoint) {
        this.trajectories = trajectories;
        this.expect = expect;
        this.checkpoint = checkpoint;
        evidence = trajectories.evidence();
        unknowns = trajectories.unknowns();
    }

    /** Empty if not even a level outbreak can be run. */
    Optional<Mode> find() {
        double[] position = new LevelStart(trajectories, this::expected).position();
        double[] expected = expected(position);
        if (Arrays.stream(expected).anyMatch(value -> !Double.isFinite(value))) {
            return Optional.empty();
        }
        double[] centre = new double[position.length];
        System.arraycopy(position, 0, centre, 0, unknowns.tracks());
        Prior prior = new Prior(
                trajectories.study(),
                unknowns,
                centre,
                evidence.data().stream().anyMatch(datum -> datum.count().value() > 0));
        Spreads spreads = loose(Spreads.usual(trajectories.study()));
        boolean isNear = false;
        for (int round = 1; ; round++) {
            Tangent tangent = new Tangent(evidence, prior, position, expected, slopes(position, expected));
            SpreadSearch search = new SpreadSearch(tangent, checkpoint);
            SpreadSearch.Summit summit = isNear ? search.climb(spreads) : search.stay(spreads);
            spreads = summit.bell().spreads();
            Move move = towards(summit.bell(), tangent);
            if ((isNear && move.gain() < SETTLED) || round == MOST_ROUNDS) {
                return Optional.of(new Mode(tangent, summit, move.gain() < 1));
            }
            isNear |= move.gain() < NEAR || round > MOST_ROUNDS / 2;
            position = move.position();
            expected = move.expected();
        }
    }

    private static Spreads loose(Spreads usual) {
        Spreads loose = usual;
        for (int place = Spreads.DRIFTS; place < usual.logs().length; place++) {
            loose = loose.moved(place, Math.max(0, FastMath.log(LOOSE_NOISE) - usual.logs()[place]));
        }
        return loose;
    }

    private double[] expected(double[] position) {
        return expect.apply(List.of(position)).get(0);
    }

    private double[][] slopes(double[] position, double[] expected) {
        int[] past =
                IntStream.range(0, position.length).filter(unknowns::isPast).toArray();
        List<double[]> nudged = expect.apply(Arrays.stream(past)
                .mapToObj(place -> {
                    double[] moved = position.clone();
                    moved[place] += NUDGE;
                    return moved;
                })
                .toList());
        double[][] slopes = new double[evidence.data().size()][position.length];
        for (int count = 0; count < slopes.length; count++) {
            for (int i = 0; i < past.length; i++) {
                double slope = (nudged.get(i)[count] / expected[count] - 1) / NUDGE;
                slopes[count][past[i]] = Double.isFinite(slope) ? slope : 0;
            }
        }
        return slopes;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Move(double[] position, double[] expected, double gain) {}

    /** The whole way to the bell's mean, or as much of it as is a gain. */
    private Move towards(Tangent.Bell bell, Tangent tangent) {
        Prior.Precision precision = tangent.prior().precision(bell.spreads());
        ToDoubleBiFunction<double[], double[]> cost = (position, expected) ->
                evidence.deviance(expected, bell.spreads()) + tangent.prior().distance(position, precision);
        double before = cost.applyAsDouble(tangent.position(), tangent.expected());
        double[] way = MathArrays.ebeSubtract(bell.mean(), tangent.position());
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            double[] position = tangent.position().clone();
            Vectors.add(position, Math.scalb(1.0, -halvings), way);
            double[] expected = expected(position);
            if (!(cost.applyAsDouble(position, expected) < before)) {
                // Growth compounds, so the valley is curved: a step along it must be bent back in.
                position = MathArrays.ebeAdd(
                        position, bell.changeFor(tangent.shortfall(tangent.shift(position), expected)));
                expected = expected(position);
            }
            double gain = before - cost.applyAsDouble(position, expected);
            if (gain > 0) {
                return new Move(position, expected, gain);
            }
        }
        return new Move(tangent.position(), tangent.expected(), 0);
    }
}

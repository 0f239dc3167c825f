package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.json.Faults;
import io.epistream.protocol.scenario.Draft;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;

/**
 * A position to search from: an outbreak that stays about level, at the size of the counts. From there the counts follow
 * the drift almost in proportion, which they don't if the request's own transmission burns out or dies before they begin.
 */
record LevelStart(Trajectories trajectories, UnaryOperator<double[]> expect) {
    private static final double FARTHEST = 5;
    private static final int BISECTIONS = 11;
    private static final double USUAL_GENERATION_DAYS = 5;
    /** Too few to use up the susceptible. */
    private static final double SPECK = 1e-5;

    /** In normal scores. */
    private static final double WELL_AWAY = 1.5;

    private static final double CLEAR_GAIN = 0.1;

    double[] position() {
        Unknowns unknowns = trajectories.unknowns();
        double[] position = new double[unknowns.size()];
        Draft draft = trajectories.draft();
        double given = trajectories.initialCases(draft.bind(new Faults()));
        Arrays.fill(position, 0, unknowns.tracks(), given > 0 ? FastMath.log(SPECK * draft.population() / given) : 0);
        double[] expected = given > 0 ? level(position) : expect.apply(position);
        if (makeRoom(position, expected)) {
            expected = given > 0 ? level(position) : expect.apply(position);
        }
        for (int i = 0; i < 2; i++) {
            double shortfall = shortfall(expected);
            Arrays.setAll(
                    position,
                    place -> position[place]
                            + (place < unknowns.tracks() && Double.isFinite(shortfall) ? shortfall : 0));
            expected = expect.apply(position);
        }
        return position;
    }

    /** Sets one factor on transmission for all weeks, by bisection, and returns what is then expected. */
    private double[] level(double[] position) {
        int first = trajectories.unknowns().drift(0, 0);
        double level = 0;
        for (int i = 1; ; i++) {
            Arrays.fill(position, first, position.length, level);
            double[] expected = expect.apply(position);
            if (i > BISECTIONS) {
                return expected;
            }
            boolean dwindles =
                    expected[expected.length - 1] < 1 + trajectories.study().today() / USUAL_GENERATION_DAYS;
            level += Math.scalb(dwindles ? FARTHEST : -FARTHEST, -i);
        }
    }

    /**
     * Moves each free input that gives more counts, such as the share that is counted, well that way. A search that starts
     * with too few people to give the counts can settle on an outbreak that has burnt out. Returns whether any moved.
     */
    private boolean makeRoom(double[] position, double[] expected) {
        double[] before = position.clone();
        for (int which = 0; which < trajectories.unknowns().free().size(); which++) {
            int place = trajectories.unknowns().placeOfFree(which);
            double[] moved = before.clone();
            moved[place] = WELL_AWAY;
            double gain = shortfall(expected) - shortfall(expect.apply(moved));
            position[place] = Math.abs(gain) > CLEAR_GAIN ? Math.copySign(WELL_AWAY, gain) : 0;
        }
        return !Arrays.equals(position, before);
    }

    /** The mean logarithm of the counts over what is expected. */
    private double shortfall(double[] expected) {
        List<Evidence.Datum> data = trajectories.evidence().data();
        return IntStream.range(0, data.size())
                .mapToDouble(i -> FastMath.log((data.get(i).count().value() + 0.1) / expected[i]))
                .average()
                .orElse(0);
    }
}

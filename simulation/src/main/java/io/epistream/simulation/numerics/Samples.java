package io.epistream.simulation.numerics;

import java.util.stream.LongStream;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.SobolSequenceGenerator;
import org.hipparchus.random.Well19937c;

/** Seeded points that spread evenly over the unit cube. None lies on a face, where a distribution may be infinite. */
public final class Samples {
    private static final double CELLS = 0x1p48;

    private Samples() {}

    /** A Sobol sequence under a random digital shift, which keeps its balance and makes the seed matter. */
    public static double[][] sobol(int count, int dimensions, long seed) {
        RandomGenerator random = new Well19937c(seed);
        long[] shifts = LongStream.generate(() -> random.nextLong((long) CELLS))
                .limit(dimensions)
                .toArray();
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(dimensions);
        double[][] points = new double[count][];
        for (int i = 0; i < count; i++) {
            points[i] = sequence.nextVector();
            for (int d = 0; d < dimensions; d++) {
                points[i][d] = ((double) ((long) (points[i][d] * CELLS) ^ shifts[d]) + 0.5) / CELLS;
            }
        }
        return points;
    }

    /** Each dimension has one point in each of {@code count} equal slices. */
    public static double[][] latinHypercube(int count, int dimensions, long seed) {
        RandomDataGenerator random = RandomDataGenerator.of(new Well19937c(seed));
        double[][] points = new double[count][dimensions];
        for (int d = 0; d < dimensions; d++) {
            int[] slices = random.nextPermutation(count, count);
            for (int i = 0; i < count; i++) {
                points[i][d] = (slices[i] + random.nextUniform(1e-9, 1 - 1e-9)) / count;
            }
        }
        return points;
    }
}

package io.epistream.simulation.studies.forecast;

/** Finds the spreads that the counts favour on one tangent, one spread at a time, by the parabola through three tries. */
record SpreadSearch(Tangent tangent, Runnable checkpoint) {
    private static final double REACH = 0.4;
    private static final double LONGEST_MOVE = 1;
    /** In doubts of the prior. */
    private static final double WIDEST = 1.3;

    private static final double SETTLED = 0.15;
    private static final int MOST_SWEEPS = 4;

    /** The best bell, and how far the logarithm of each spread may be from its own. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Summit(Tangent.Bell bell, double[] doubts) {}

    Summit stay(Spreads spreads) {
        return new Summit(tangent.bell(spreads), new double[spreads.logs().length]);
    }

    Summit climb(Spreads from) {
        double doubt = tangent.prior().doubt();
        if (doubt == 0) {
            return stay(Spreads.usual(tangent.prior().study()));
        }
        Tangent.Bell best = tangent.bell(from);
        double[] doubts = new double[from.logs().length];
        double moved = LONGEST_MOVE;
        for (int sweep = 0; sweep < MOST_SWEEPS && moved > SETTLED; sweep++) {
            moved = 0;
            for (int place = 0; place < doubts.length; place++) {

                checkpoint.run();
                double below = tangent.bell(best.spreads().moved(place, -REACH)).badness();
                double above = tangent.bell(best.spreads().moved(place, REACH)).badness();
                double curvature = Math.max(
                        1 / (WIDEST * WIDEST * doubt * doubt),
                        (below + above - 2 * best.badness()) / (2 * REACH * REACH));
                double move =
                        Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, (below - above) / (4 * REACH * curvature)));
                doubts[place] = 1 / Math.sqrt(curvature);
                best = tangent.bell(best.spreads().moved(place, move));
                moved = Math.max(moved, Math.abs(move));
            }
        }
        return new Summit(best, doubts);
    }
}

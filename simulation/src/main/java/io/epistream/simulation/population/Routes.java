package io.epistream.simulation.population;

import io.epistream.protocol.structure.Structure;
import java.util.Arrays;
import java.util.function.ToIntFunction;

/** The links that leave one region, or those that reach it. The first route is that of its people who stay. */
final class Routes {
    /** Of the regions at the routes' far ends, weighted by the share of its home's people who take each today. */
    final Blend blend;

    private final int[] links;

    private Routes(int[] farEnds, int[] links) {
        blend = new Blend(farEnds);
        this.links = links;
    }

    /** Region → the links whose {@code near} end it is. */
    static Routes[] of(
            int regions,
            Structure.Link[] links,
            ToIntFunction<Structure.Link> near,
            ToIntFunction<Structure.Link> far) {
        int[] counts = new int[regions];
        for (Structure.Link link : links) {
            counts[near.applyAsInt(link)]++;
        }
        int[][] farEnds = new int[regions][];
        int[][] places = new int[regions][];
        for (int region = 0; region < regions; region++) {
            farEnds[region] = new int[1 + counts[region]];
            farEnds[region][0] = region;
            places[region] = new int[counts[region]];
        }
        for (int link = links.length - 1; link >= 0; link--) {
            int region = near.applyAsInt(links[link]);
            int place = --counts[region];
            farEnds[region][1 + place] = far.applyAsInt(links[link]);
            places[region][place] = link;
        }
        Routes[] all = new Routes[regions];
        Arrays.setAll(all, region -> new Routes(farEnds[region], places[region]));
        return all;
    }

    void update(double scale, double shareAtHome, double[] shareByLink) {
        blend.weights[0] = scale * shareAtHome;
        for (int place = 0; place < links.length; place++) {
            blend.weights[1 + place] = scale * shareByLink[links[place]];
        }
    }
}

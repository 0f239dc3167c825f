package io.epistream.simulation.population;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.structure.Structure;
import io.epistream.simulation.numerics.Perron;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run's mixing over a structure. People meet their own region's people at night, and by day whoever is where they
 * spend it. With K the contacts of the place, and H the shares of each region's people by where they spend the day:
 *
 * <pre>met(X) = (1 − timeAway) · K · X / N + timeAway · H · K · (Hᵀ X) / (Hᵀ N)</pre>
 *
 * H is a list of links, so the work is in step with their number.
 */
public final class Contacts implements Mixing {
    private final int groups;
    private final int regions;
    private final double timeAway;
    private final List<Structure.Layer> layers;
    private final double largestEigenvalue;

    /** The parameter of each layer, and then that of the commuters; null where there is none. */
    private final @Nullable Parameter[] parameters;

    /** Region → their latest values. */
    private final double[][] factors;

    /** Region → the group that is met → the group that meets it. */
    private final double[][][] contacts;

    private final Structure.Link[] links;
    /** Region → its row of timeAway · H, and its column of H. */
    private final Routes[] leaving;

    private final Routes[] arriving;

    /** Region → group, as scratch. Whole arrays, as the JIT makes vector instructions of loops that share one index. */
    private final double[][] atHome;

    private final double[][] amountPresent;
    private final double[][] bothPresent;
    private final double[][] byDay;
    private final double[] sum;
    private final double[] zeros;
    private final Blend ofGroups;

    /** What the living in {@link #bothPresent} were worked out from. */
    private final double[] knownLiving;

    /** A parameter's value in a stratum today. */
    public interface Values {
        double in(int stratum, Parameter parameter);
    }

    private record Scale(double largestEigenvalue) {}

    /** {@link #update} must come before any use. */
    public Contacts(ModelSpec model) {
        Structure structure = requireNonNull(model.structure());
        groups = structure.places().groupCount();
        regions = structure.places().regionCount();
        timeAway = structure.timeAway();
        layers = structure.layers();
        largestEigenvalue =
                model.derived(Scale.class, spec -> scaleOf(structure)).largestEigenvalue();
        links = structure.links().toArray(Structure.Link[]::new);
        parameters = new Parameter[layers.size() + 1];
        for (int layer = 0; layer < layers.size(); layer++) {
            String name = layers.get(layer).parameter();
            parameters[layer] = name == null ? null : model.parameter(name);
        }
        parameters[layers.size()] = links.length == 0 ? null : model.parameter(Structure.COMMUTING_FACTOR);
        factors = new double[regions][0];
        contacts = new double[regions][][];
        leaving = Routes.of(regions, links, Structure.Link::from, Structure.Link::to);
        arriving = Routes.of(regions, links, Structure.Link::to, Structure.Link::from);
        atHome = new double[regions][2 * groups];
        amountPresent = new double[regions][groups];
        bothPresent = new double[regions][2 * groups];
        byDay = new double[regions][groups];
        sum = new double[groups];
        zeros = new double[2 * groups];
        ofGroups = new Blend(IntStream.range(0, groups).toArray());
        knownLiving = new double[regions * groups];
    }

    /** Dividing by that of the layers' plain sum leaves the basic reproduction number as it is without a structure. */
    private static Scale scaleOf(Structure structure) {
        double[] ones = new double[structure.layers().size()];
        Arrays.fill(ones, 1);
        return new Scale(Perron.root(added(structure.layers(), ones, 1)));
    }

    /** Transposed. */
    private static double[][] added(List<Structure.Layer> layers, double[] factors, double divisor) {
        int groups = layers.get(0).contacts().length;
        double[][] added = new double[groups][groups];
        for (int layer = 0; layer < layers.size(); layer++) {
            double[][] matrix = layers.get(layer).contacts();
            for (int a = 0; a < groups; a++) {
                for (int b = 0; b < groups; b++) {
                    added[b][a] += matrix[a][b] * factors[layer] / divisor;
                }
            }
        }
        return added;
    }

    /** Reads the factors of the layers and the commuters afresh. */
    public void update(Values today) {
        for (int region = 0; region < regions; region++) {
            double[] now = new double[parameters.length];
            for (int i = 0; i < now.length; i++) {
                Parameter parameter = parameters[i];
                now[i] = parameter == null ? 1 : today.in(region * groups, parameter);
            }
            if (!Arrays.equals(now, factors[region])) {
                factors[region] = now;
                contacts[region] = region > 0 && Arrays.equals(now, factors[region - 1])
                        ? contacts[region - 1]
                        : added(layers, now, largestEigenvalue);
            }
        }
        double[] shareAway = new double[links.length];
        double[] shareAtHome = new double[regions];
        Arrays.fill(shareAtHome, 1);
        for (int link = 0; link < links.length; link++) {
            int home = links[link].from();
            shareAway[link] = links[link].share() * factors[home][layers.size()];
            shareAtHome[home] = Math.max(0, shareAtHome[home] - shareAway[link]);
        }
        for (int region = 0; region < regions; region++) {
            leaving[region].update(timeAway, shareAtHome[region], shareAway);
            arriving[region].update(1, shareAtHome[region], shareAway);
        }
        Arrays.fill(knownLiving, Double.NaN);
    }

    @Override
    public int strata() {
        return regions * groups;
    }

    @Override
    public void met(double[] amount, double[] living, double[] share) {
        if (links.length > 0) {
            meetByDay(amount, living);
        }
        double night = links.length == 0 ? 1 : 1 - timeAway;
        for (int region = 0; region < regions; region++) {
            int first = region * groups;
            for (int met = 0; met < groups; met++) {
                ofGroups.weights[met] = night * ratio(amount[first + met], living[first + met]);
            }
            ofGroups.add(zeros, contacts[region], sum);
            if (links.length > 0) {
                leaving[region].blend.add(sum, byDay, sum);
            }
            System.arraycopy(sum, 0, share, first, groups);
        }
    }

    private void meetByDay(double[] amount, double[] living) {
        double[][] present = Arrays.equals(living, knownLiving) ? travel(amount) : travel(amount, living);
        for (int region = 0; region < regions; region++) {
            for (int met = 0; met < groups; met++) {
                ofGroups.weights[met] = ratio(present[region][met], bothPresent[region][groups + met]);
            }
            ofGroups.add(zeros, contacts[region], byDay[region]);
        }
    }

    /** From where people live to where they spend the day. */
    private double[][] travel(double[] amount) {
        for (int region = 0; region < regions; region++) {
            System.arraycopy(amount, region * groups, atHome[region], 0, groups);
        }
        for (int region = 0; region < regions; region++) {
            arriving[region].blend.add(zeros, atHome, amountPresent[region]);
        }
        return amountPresent;
    }

    /** The same with the living behind the amount, as one long row takes less time than two short ones. */
    private double[][] travel(double[] amount, double[] living) {
        System.arraycopy(living, 0, knownLiving, 0, living.length);
        for (int region = 0; region < regions; region++) {
            System.arraycopy(amount, region * groups, atHome[region], 0, groups);
            System.arraycopy(living, region * groups, atHome[region], groups, groups);
        }
        for (int region = 0; region < regions; region++) {
            arriving[region].blend.add(zeros, atHome, bothPresent[region]);
        }
        return bothPresent;
    }

    private static double ratio(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }
}

package io.epistream.protocol.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who lives where, and who meets whom. A stratum is one group in one region, and has the number region × groups + group.
 * A list that the request leaves out counts as one entry without a name.
 */
public final class Structure {
    /** In place of a name: every stratum that no other name covers. */
    public static final String REST = "*";

    public static final String COMMUTING_FACTOR = "commutingFactor";

    private final Places places;
    private final double[] people;
    private final double total;
    private final List<Layer> layers;
    private final List<Link> links;
    private final double timeAway;

    /**
     * The contacts of one setting, such as school.
     *
     * @param name null for a lone matrix, which has no parameter
     * @param contacts [a][b] is how many people of group b one person of group a meets in a day
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Layer(@Nullable String name, double[][] contacts) {
        public @Nullable String parameter() {
            return name == null ? null : name + "Contacts";
        }
    }

    /** The {@code share} of one region's people who spend the day in another. */
    public record Link(int from, int to, double share) {}

    Structure(Places places, double[] people, List<Layer> layers, List<Link> links, double timeAway) {
        this.places = places;
        this.people = people;
        this.layers = layers;
        this.links = links;
        this.timeAway = timeAway;
        total = Arrays.stream(people).sum();
    }

    public Places places() {
        return places;
    }

    public int strata() {
        return people.length;
    }

    /** As written, before any {@code population} scales them. */
    public double people(int stratum) {
        return people[stratum];
    }

    public double total() {
        return total;
    }

    public List<Layer> layers() {
        return layers;
    }

    /** In order of where they start. */
    public List<Link> links() {
        return links;
    }

    public double timeAway() {
        return timeAway;
    }

    /** Whether the parameter is one that the structure brings, which can differ by region but not by group. */
    public boolean brings(String parameter) {
        return (parameter.equals(COMMUTING_FACTOR) && !places.regions().isEmpty())
                || layers.stream().anyMatch(layer -> parameter.equals(layer.parameter()));
    }

    /** The strata in these regions and groups. Where a kind is not named, all of it is meant. */
    public Selection select(Collection<String> names) {
        return select(places.regionsAmong(names), places.groupsAmong(names), null, null);
    }

    /** One region's strata, in the groups among {@code names}. */
    public Selection selectIn(int region, Collection<String> names) {
        return select(
                new int[] {region},
                places.groupsAmong(names),
                null,
                places.regions().get(region));
    }

    /** Everyone, in a part for each group, each region, or each pair of them. */
    public List<Selection> split(boolean byGroup, boolean byRegion) {
        int[] allRegions = places.regionsAmong(List.of());
        int[] allGroups = places.groupsAmong(List.of());
        List<Selection> parts = new ArrayList<>();
        for (int region = 0; region < (byRegion ? allRegions.length : 1); region++) {
            for (int group = 0; group < (byGroup ? allGroups.length : 1); group++) {
                parts.add(select(
                        byRegion ? new int[] {region} : allRegions,
                        byGroup ? new int[] {group} : allGroups,
                        byGroup ? places.groups().get(group) : null,
                        byRegion ? places.regions().get(region) : null));
            }
        }
        return List.copyOf(parts);
    }

    private Selection select(int[] regions, int[] groups, @Nullable String group, @Nullable String region) {
        int[] strata = new int[regions.length * groups.length];
        Arrays.setAll(strata, i -> regions[i / groups.length] * places.groupCount() + groups[i % groups.length]);
        return new Selection(
                strata, Arrays.stream(strata).mapToDouble(this::people).sum(), group, region);
    }

    /** A stratum's part of a head count that is given for all of {@code among}. */
    public double share(int stratum, Selection among) {
        return among.shareOf(people[stratum], 1);
    }
}

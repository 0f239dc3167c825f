package io.epistream.protocol.structure;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The names of a structure's groups and regions. They are users' text, and are matched exactly. */
public final class Places {
    private final List<String> groups;
    private final List<String> regions;
    private final Map<String, Integer> groupNumbers = new HashMap<>();
    private final Map<String, Integer> regionNumbers = new HashMap<>();

    Places(List<String> groups, List<String> regions) {
        this.groups = groups;
        this.regions = regions;
        groups.forEach(name -> groupNumbers.put(name, groupNumbers.size()));
        regions.forEach(name -> regionNumbers.put(name, regionNumbers.size()));
    }

    public List<String> groups() {
        return groups;
    }

    public List<String> regions() {
        return regions;
    }

    public int groupCount() {
        return Math.max(1, groups.size());
    }

    public int regionCount() {
        return Math.max(1, regions.size());
    }

    public boolean isGroup(String name) {
        return groupNumbers.containsKey(name);
    }

    public boolean isRegion(String name) {
        return regionNumbers.containsKey(name);
    }

    public boolean has(String name) {
        return isGroup(name) || isRegion(name);
    }

    int region(String name) {
        return requireNonNull(regionNumbers.get(name));
    }

    /** A stratum's region and group, as far as they have names. */
    public List<String> namesOf(int stratum) {
        List<String> names = new ArrayList<>(2);
        if (!regions.isEmpty()) {
            names.add(regions.get(stratum / groupCount()));
        }
        if (!groups.isEmpty()) {
            names.add(groups.get(stratum % groupCount()));
        }
        return names;
    }

    /** The numbers of the regions that are named, or of all if none is. */
    public int[] regionsAmong(Collection<String> names) {
        return among(names, regionNumbers);
    }

    int[] groupsAmong(Collection<String> names) {
        return among(names, groupNumbers);
    }

    private static int[] among(Collection<String> names, Map<String, Integer> numbers) {
        int[] named = names.stream()
                .map(numbers::get)
                .filter(Objects::nonNull)
                .mapToInt(number -> number)
                .distinct()
                .sorted()
                .toArray();
        return named.length > 0
                ? named
                : IntStream.range(0, Math.max(1, numbers.size())).toArray();
    }

    /** The end of a message about a name that is neither a group's nor a region's. */
    String hint(String name) {
        Names<String> names = new Names<>();
        Stream.concat(groups.stream(), regions.stream()).forEach(known -> names.addExact(known, known));
        return names.hint(name);
    }

    String unknown(String name) {
        return "the structure has no group or region " + Text.quote(name) + hint(name);
    }
}

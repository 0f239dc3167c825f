package io.epistream.protocol.structure;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * Some of a structure's strata.
 *
 * @param people theirs on day 1, before any {@code population} scales them
 * @param group the name that tags its results, if one does; and so for {@code region}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Selection(
        int[] strata,
        double people,
        @Nullable String group,
        @Nullable String region) {
    /** What part of a head count goes to some of its strata: by their people, or evenly if it has none. */
    public double shareOf(double theirPeople, int theirStrata) {
        return people > 0 ? theirPeople / people : (double) theirStrata / strata.length;
    }

    /** Its group's name, or else its region's. It must have one. */
    public String name() {
        return group != null ? group : requireNonNull(region);
    }

    public void tag(ObjectNode record) {
        if (group != null) {
            record.put("group", group);
        }
        if (region != null) {
            record.put("region", region);
        }
    }
}

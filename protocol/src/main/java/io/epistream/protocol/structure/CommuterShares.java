package io.epistream.protocol.structure;

import io.epistream.protocol.Warning;
import io.epistream.protocol.record.WarningCode;
import java.util.List;
import java.util.stream.Stream;

/** Commuters are people, but many tables hold each region's shares, which would leave the regions all but unlinked. */
public final class CommuterShares {
    private CommuterShares() {}

    public static Stream<Warning> warnings(Structure structure) {
        if (structure.links().isEmpty()) {
            return Stream.empty();
        }
        List<Selection> regions = structure.split(false, true);
        return structure.links().stream()
                        .allMatch(
                                link -> link.share() * regions.get(link.from()).people() < 1)
                ? Stream.of(
                        WarningCode.FEW_COMMUTERS.saying(
                                "every link has less than one commuter; if those are shares, multiply each by the people of its home region"))
                : Stream.empty();
    }
}

package io.epistream.cli.view;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import java.util.Comparator;
import java.util.Set;

/**
 * A place in a table, and the warnings that belong there.
 *
 * @param row {@link #WHOLE_TABLE} for a warning that qualifies every row
 * @param mention what the message must contain; may be empty
 * @param codes empty for any
 */
public record Anchor(int row, String mention, Set<WarningCode> codes) {
    public static final int WHOLE_TABLE = -1;

    /** The warnings that put a run's totals in doubt. */
    public static final Set<WarningCode> TOTALS = Set.of(
            WarningCode.STILL_RUNNING,
            WarningCode.DIFFERS_FROM_PAPERS,
            WarningCode.TESTS_EXCEED_INFECTIONS,
            WarningCode.WORKBOOK_CUTOFF,
            WarningCode.LIMITED,
            WarningCode.REGROWS,
            WarningCode.HALF_PERSON_RULE);

    /** For any warning about a variant or an intervention, which has its name in quotes. */
    public static Anchor naming(int row, String name) {
        return new Anchor(row, Text.quote(name), Set.of());
    }

    boolean takes(Warning warning) {
        return warning.message().contains(mention)
                && (codes.isEmpty()
                        || codes.stream().anyMatch(code -> code.code().equals(warning.code())));
    }

    /** Of the anchors that take a warning, the first is what its message names first, and then the most particular. */
    static Comparator<Anchor> bestFor(Warning warning) {
        return Comparator.<Anchor>comparingInt(anchor -> anchor.mention.isEmpty()
                        ? Integer.MAX_VALUE
                        : warning.message().indexOf(anchor.mention))
                .thenComparingInt(anchor -> -anchor.mention.length())
                .thenComparing(anchor -> anchor.codes.isEmpty());
    }
}

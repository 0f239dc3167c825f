package io.epistream.cli.observed;

import io.epistream.cli.table.TableFile;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file of counts. Null leaves a matter to the file.
 *
 * @param isFlow whether the counts are to be fitted to a flow, and not to a stock
 * @param keepsLastGaps whether the series runs to the file's last date, even if that has no count
 * @param startDate the request's, which gives dates to day numbers
 */
public record Choices(
        TableFile.Choices table,
        @Nullable String column,
        @Nullable String dateColumn,
        Map<String, String> where,
        boolean isCumulative,
        boolean isLineList,
        boolean isSummed,
        boolean isFlow,
        boolean keepsLastGaps,
        @Nullable Absent absent,
        @Nullable Period period,
        @Nullable DateMarks dateMarks,
        @Nullable Weeks weeks,
        @Nullable LocalDate startDate,
        @Nullable LocalDate from,
        @Nullable LocalDate to,
        @Nullable DateOrder dateOrder,
        @Nullable DecimalMark decimalMark) {

    /** What a sum makes of a region that has no row on its date. */
    public enum Absent {
        ZERO,
        MISSING
    }

    /** The days that a dated count covers. */
    public enum Period {
        DAY,
        WEEK,
        SINCE_LAST;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Which day of its period a date is. */
    public enum DateMarks {
        START,
        END
    }
}

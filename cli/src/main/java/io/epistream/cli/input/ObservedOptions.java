package io.epistream.cli.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.observed.Choices;
import io.epistream.cli.observed.Weeks;
import io.epistream.cli.table.TableFile;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.shape.DateShape;
import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What the command line says about a file of counts. */
public final class ObservedOptions {
    @CommandLine.Option(
            names = "--column",
            paramLabel = "NAME",
            description = "The column of counts, by name or by number from 1")
    private @Nullable String column;

    @CommandLine.Option(
            names = "--date-column",
            paramLabel = "NAME",
            description = "The column of dates, weeks or day numbers")
    private @Nullable String dateColumn;

    @CommandLine.Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description = "Keeps the rows of one region or group; may be repeated")
    private Map<String, String> where = new LinkedHashMap<>();

    @CommandLine.Option(names = "--cumulative", description = "The counts are running totals")
    private boolean isCumulative;

    @CommandLine.Option(names = "--line-list", description = "Each row is one case")
    private boolean isLineList;

    @CommandLine.Option(names = "--sum", description = "Adds up the rows that share a date")
    private boolean isSummed;

    @CommandLine.Option(
            names = "--absent",
            paramLabel = "zero|missing",
            description = "What --sum makes of a region that has no row on a date")
    private Choices.@Nullable Absent absent;

    @CommandLine.Option(
            names = "--period",
            paramLabel = "day|week|since-last",
            description = "The days that each dated count covers")
    private Choices.@Nullable Period period;

    @CommandLine.Option(
            names = "--date-marks",
            paramLabel = "start|end",
            description = "Which day of its week or period a date is")
    private Choices.@Nullable DateMarks dateMarks;

    @CommandLine.Option(names = "--weeks", paramLabel = "iso|mmwr", description = "How weeks are numbered")
    private @Nullable Weeks weeks;

    @CommandLine.Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The sheet of a workbook, by name or by number from 1")
    private @Nullable String sheet;

    @CommandLine.Option(
            names = "--from",
            paramLabel = "DATE",
            converter = IsoDate.class,
            description = "The first date to use")
    private @Nullable LocalDate from;

    @CommandLine.Option(
            names = "--to",
            paramLabel = "DATE",
            converter = IsoDate.class,
            description = "The last date to use")
    private @Nullable LocalDate to;

    @CommandLine.Option(
            names = "--date-order",
            paramLabel = "dmy|mdy|ymd",
            description = "Settles dates such as 01/02/2021")
    private @Nullable DateOrder dateOrder;

    @CommandLine.Option(
            names = "--decimal-mark",
            paramLabel = "point|comma",
            description = "Settles numbers such as 1,234")
    private @Nullable DecimalMark decimalMark;

    @CommandLine.Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The file's encoding, if it is not Unicode, Shift-JIS or Windows-1252")
    private @Nullable Charset encoding;

    @CommandLine.Option(
            names = "--series",
            paramLabel = "N",
            description = "Which of a study's several series the counts fill in, from 1")
    private @Nullable Integer series;

    static final class IsoDate implements CommandLine.ITypeConverter<LocalDate> {
        @Override
        public LocalDate convert(String text) {
            Faults faults = new Faults();
            JsonNode date = DateShape.DATE.read(Json.text(text), "", faults);
            if (date == null) {
                throw new CommandLine.TypeConversionException(
                        faults.problems().get(0).message());
            }
            return LocalDate.parse(date.asText());
        }
    }

    TableOptions tables() {
        return new TableOptions(encoding, sheet, decimalMark);
    }

    void checkUsage(boolean hasFile, boolean hasOtherTables) {
        if (absent != null && !isSummed) {
            throw new UsageError("--absent says what a sum makes of a region without a row; add --sum");
        }
        boolean describesFile = isCumulative
                || isLineList
                || isSummed
                || !where.isEmpty()
                || Stream.of(column, dateColumn, from, to, dateOrder, period, dateMarks, weeks, series)
                        .anyMatch(Objects::nonNull)
                || (!hasOtherTables && Stream.of(decimalMark, encoding, sheet).anyMatch(Objects::nonNull));
        if (describesFile && !hasFile) {
            throw new UsageError(
                    "flags such as --column, --where and --from describe a file of counts; name it with --observed");
        }
    }

    boolean hasFirstDate() {
        return from != null;
    }

    @Nullable
    Integer series() {
        return series;
    }

    Choices choices(boolean isFlow, boolean keepsLastGaps, @Nullable LocalDate startDate) {
        return new Choices(
                new TableFile.Choices(encoding, sheet),
                column,
                dateColumn,
                where,
                isCumulative,
                isLineList,
                isSummed,
                isFlow,
                keepsLastGaps,
                absent,
                period,
                dateMarks,
                weeks,
                startDate,
                from,
                to,
                dateOrder,
                decimalMark);
    }
}

package io.epistream.cli.input;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.epistream.cli.observed.CaseFile;
import io.epistream.cli.observed.Choices;
import io.epistream.cli.observed.Series;
import io.epistream.cli.observed.Weeks;
import io.epistream.cli.table.Source;
import io.epistream.cli.table.TableFile;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.shape.DateShape;
import io.epistream.protocol.study.Observed;
import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Fills in a fit's counts from a file. */
public final class ObservedOptions {
    @CommandLine.Option(
            names = "--observed",
            paramLabel = "FILE",
            description =
                    "The counts for a fit, as CSV or .xlsx. One column of dates or weeks and one of counts need no more flags")
    private @Nullable Path file;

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
            description = "Which of a fit's several series the counts fill in, from 1")
    private @Nullable Integer series;

    /** Standard input can be read only once. */
    private @Nullable Source source;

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

    boolean isGiven() {
        return file != null;
    }

    TableOptions tables() {
        return new TableOptions(encoding, sheet, decimalMark);
    }

    void checkUsage(boolean hasOtherTables) {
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
        if (describesFile && file == null) {
            throw new UsageError(
                    "flags such as --column, --where and --from describe a file of counts; name it with --observed");
        }
    }

    void fillIn(RequestEditor request, Consumer<String> notes) {
        if (file == null) {
            return;
        }
        if (!Names.fold(request.get("/study/type").asText()).equals("fit")) {
            throw new IllegalArgumentException("--observed needs a request whose study.type is \"fit\"");
        }
        String at = seriesIn(request);
        // An unknown field is left for the request's rejection to name.
        Field field = request.model().fieldChoice().choose(request.get(at + "/field"), "", new Faults());
        boolean isFlow = field == null || field.kind() == Field.Kind.FLOW;
        if (isCumulative && !isFlow) {
            throw new IllegalArgumentException(
                    "--cumulative makes daily counts, but study.observed.field is no daily flow; leave the flag out, or fit a field such as newDeaths");
        }
        source = source == null ? UserFile.source(file) : source;
        Choices choices = new Choices(
                new TableFile.Choices(encoding, sheet),
                column,
                dateColumn,
                where,
                isCumulative,
                isLineList,
                isSummed,
                isFlow,
                absent,
                period,
                dateMarks,
                weeks,
                startDate(request),
                from,
                to,
                dateOrder,
                decimalMark);
        Series counts = CaseFile.read(UserFile.name(file), source, choices, notes);
        if (field != null && Observed.flowOf(field) != null) {
            notes.accept(UserFile.name(file) + ": " + readAsTotals(counts, field));
        }
        write(counts, request, at);
        if (counts.firstDay() == null && Json.isAbsent(request.get("/startDate"))) {
            EarlyStart.choose(request, counts, notes);
        }
    }

    /** The path of the series to fill in. */
    private String seriesIn(RequestEditor request) {
        JsonNode observed = request.get("/study/observed");
        int count = observed.isArray() ? observed.size() : 1;
        if (series == null ? count != 1 : series < 1 || series > count) {
            throw new IllegalArgumentException(
                    "study.observed has %d series; --series says which of them --observed fills in, from 1"
                            .formatted(count));
        }
        if (observed.isArray() && Json.isAbsent(request.get("/startDate"))) {
            throw new IllegalArgumentException("a list of series needs one day 1 for them all; add a startDate");
        }
        return observed.isArray() ? "/study/observed/" + (requireNonNullElse(series, 1) - 1) : "/study/observed";
    }

    private void write(Series counts, RequestEditor request, String at) {
        Integer firstDay = counts.firstDay();
        request.set(at + "/firstDay", firstDay == null ? NullNode.instance : IntNode.valueOf(firstDay));
        request.set(
                at + "/firstDate",
                firstDay == null ? Json.text(counts.firstDate().toString()) : NullNode.instance);
        request.set(
                at + "/values",
                Json.numbers(
                        counts.values().stream().mapToDouble(value -> value).toArray()));
        List<Integer> periods = counts.periods();
        if (Set.copyOf(periods).size() > 1) {
            request.set(
                    at + "/period",
                    Json.numbers(periods.stream().mapToDouble(days -> days).toArray()));
        } else if (periods.get(0) > 1 || period != null || !Json.isAbsent(request.get(at + "/period"))) {
            // Daily counts go without the key, which a worker of release 0.1.0 would reject.
            request.set(at + "/period", IntNode.valueOf(periods.get(0)));
        }
    }

    /** A faulty date is left for the request's rejection to name. */
    private static @Nullable LocalDate startDate(RequestEditor request) {
        JsonNode written = request.get("/startDate");
        JsonNode date = Json.isAbsent(written) ? null : DateShape.DATE.read(written, "", new Faults());
        return date == null ? null : LocalDate.parse(date.asText());
    }

    /** New counts of a growing outbreak never fall either, so this is said even where nothing looks wrong. */
    private static String readAsTotals(Series counts, Field total) {
        long falls = counts.falls();
        return "read the counts as running totals, as study.observed.field is %s%s; if they are new counts, add --set /study/observed/field=%s"
                .formatted(
                        total.key(),
                        falls > 1 ? ", but they fall " + falls + " times, which totals don't" : "",
                        Observed.flowOf(total));
    }
}

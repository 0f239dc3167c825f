package io.epistream.cli.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.epistream.cli.observed.CaseFile;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.shape.DateShape;
import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Fills in a fit's counts from a CSV file. */
public final class ObservedOptions {
    @CommandLine.Option(
            names = "--observed",
            paramLabel = "FILE.csv",
            description = "The counts for a fit. One date column and one count column need no more flags")
    private @Nullable Path file;

    @CommandLine.Option(
            names = "--column",
            paramLabel = "NAME",
            description = "The column of counts, by name or by number from 1")
    private @Nullable String column;

    @CommandLine.Option(names = "--date-column", paramLabel = "NAME", description = "The column of dates")
    private @Nullable String dateColumn;

    @CommandLine.Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description = "Keeps the rows of one region or group; may be repeated")
    private Map<String, String> where = new LinkedHashMap<>();

    @CommandLine.Option(names = "--cumulative", description = "The counts are running totals")
    private boolean isCumulative;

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

    /** Standard input can be read only once. */
    private byte @Nullable [] bytes;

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

    void checkUsage() {
        boolean describesFile = isCumulative
                || !where.isEmpty()
                || Stream.of(column, dateColumn, from, to, dateOrder, decimalMark, encoding)
                        .anyMatch(Objects::nonNull);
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
        boolean isFlow = isFlow(request);
        if (isCumulative && !isFlow) {
            throw new IllegalArgumentException(
                    "--cumulative makes daily counts, but study.observed.field is no daily flow; leave the flag out, or fit a field such as newDeaths");
        }
        bytes = bytes == null ? UserFile.read(file) : bytes;
        CaseFile.Choices choices = new CaseFile.Choices(
                column, dateColumn, where, isCumulative, isFlow, from, to, dateOrder, decimalMark, encoding);
        CaseFile.Daily counts = CaseFile.read(UserFile.name(file), bytes, choices, notes);
        request.set("/study/observed/firstDay", NullNode.instance);
        request.set("/study/observed/firstDate", Json.text(counts.firstDate().toString()));
        request.set(
                "/study/observed/values",
                Json.numbers(
                        counts.values().stream().mapToDouble(value -> value).toArray()));
        if (Json.isAbsent(request.get("/startDate"))) {
            request.set("/startDate", Json.text(counts.firstDate().toString()));
            notes.accept("the request has no startDate, so day 1 is the first count's date, " + counts.firstDate());
        }
    }

    /** An unknown field is left for the request's rejection to name. */
    private static boolean isFlow(RequestEditor request) {
        Field field = request.model().fieldChoice().choose(request.get("/study/observed/field"), "", new Faults());
        return field == null || field.kind() == Field.Kind.FLOW;
    }
}

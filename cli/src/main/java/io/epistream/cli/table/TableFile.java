package io.epistream.cli.table;

import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Opens a file as a table, whether it is delimited text or a workbook. */
public final class TableFile {
    private static final int MOST_MEBIBYTES = 256;

    /** What the user has said about the file. {@code sheet} is a name, or a number from 1. */
    public record Choices(
            @Nullable Charset encoding, @Nullable String sheet) {}

    private TableFile() {}

    /**
     * Finds the rows, and leaves them to be scanned.
     *
     * @param isLandmark knows a cell that the wanted table has on most rows, such as a date. It picks the delimiter and
     *     the sheet; where it finds nothing, the shape of the rows does
     * @param notes gets what was assumed
     * @throws UsageError here or in a scan, if the file is empty, broken or past a limit
     */
    public static Rows open(Source source, Choices choices, Predicate<String> isLandmark, Consumer<String> notes) {
        try (InputStream input = source.open()) {
            if (source.size() > MOST_MEBIBYTES << 20) {
                throw new UsageError(
                        "it is past the limit of %d MiB for a table; keep only the rows and columns that you need"
                                .formatted(MOST_MEBIBYTES));
            }
            String start = new String(input.readNBytes(4), StandardCharsets.ISO_8859_1);
            if (start.equals("PK\3\4")) {
                return Workbook.open(source).choose(choices.sheet(), isLandmark, notes);
            }
            refuseOtherFormats(start);
            if (choices.sheet() != null) {
                throw new UsageError("this is text, not a workbook; leave out --sheet");
            }
            Rows rows = Delimited.open(source, Decoding.of(source, choices.encoding(), notes), isLandmark);
            if (rows.head().isEmpty()) {
                throw new UsageError("the file is empty");
            }
            return rows;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static void refuseOtherFormats(String start) {
        if (start.equals("\u00D0\u00CF\21\u00E0")) {
            throw new UsageError(
                    "this is an old .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
        }
        if (start.startsWith("\37\u008B")) {
            throw new UsageError("this is an archive, not a table; unpack it first");
        }
        if (start.equals("%PDF") || start.equals("PAR1")) {
            throw new UsageError("this is neither text nor a workbook; save the table as CSV or .xlsx");
        }
    }

    static UsageError unreadable(IOException cause) {
        return new UsageError("it can't be read: " + Text.printable(String.valueOf(cause.getMessage())));
    }
}

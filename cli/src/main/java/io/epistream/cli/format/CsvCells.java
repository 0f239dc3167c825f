package io.epistream.cli.format;

import io.epistream.protocol.json.Text;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes rows whose text no spreadsheet takes for a formula, and whose numbers have no locale. */
final class CsvCells {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    /** Also after a semicolon, at which a spreadsheet in many locales would start a new cell. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+\\-@＝＋－＠])");

    private CsvCells() {}

    /** Each cell is a {@link Number}, null for none, or else text. */
    static void write(Writer out, Stream<? extends @Nullable Object> cells) throws IOException {
        FORMAT.printRecord(out, cells.map(CsvCells::text).toArray());
    }

    private static String text(@Nullable Object cell) {
        if (cell instanceof Number number) {
            double value = number.doubleValue();
            if (!Double.isFinite(value)) {
                return "";
            }
            BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
            return Math.abs(value) >= 1e-12 ? exact.toPlainString() : exact.toString();
        }
        return cell == null
                ? ""
                : FORMULA.matcher(Text.printable(cell.toString())).replaceAll("$1'");
    }
}

package io.epistream.cli.table;

import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The sheets of an .xlsx file. A date cell becomes an ISO date, and a formula the value that was saved with it. */
final class Workbook {
    private static final Pattern NOT_A_FORMAT_CODE = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].");
    private static final MathContext SPREADSHEET_DIGITS = new MathContext(15);
    private static final int LAST_SERIAL_DATE = 2_958_465;

    private final Source source;
    private final WorkbookParts parts;
    private final Map<String, Boolean> isDateByFormat = new HashMap<>();

    private Workbook(Source source, WorkbookParts parts) {
        this.source = source;
        this.parts = parts;
    }

    static Workbook open(Source source) {
        try {
            return new Workbook(source, WorkbookParts.check(source));
        } catch (IOException e) {
            throw broken(e);
        }
    }

    /** The sheet that the user named, or the only visible one that could be meant. */
    Rows choose(@Nullable String chosen, Predicate<String> isLandmark, Consumer<String> notes) {
        List<Sheet> sheets = with(book -> book.getSheets().toList());
        if (chosen != null) {
            return rows(named(chosen, sheets));
        }
        List<Sheet> filled = new ArrayList<>();
        List<Sheet> marked = new ArrayList<>();
        for (Sheet sheet : sheets) {
            List<Row> head = sheet.getVisibility() == SheetVisibility.VISIBLE
                    ? rows(sheet).head()
                    : List.of();
            if (!head.isEmpty()) {
                filled.add(sheet);
            }
            // A cover sheet may hold a date or two, but a table has them, or numbers, in quantity.
            if (head.stream()
                            .flatMap(row -> row.cells().stream())
                            .filter(cell -> cell.matches("[\\d.]+") || isLandmark.test(cell))
                            .limit(4)
                            .count()
                    == 4) {
                marked.add(sheet);
            }
        }
        List<Sheet> likely = marked.isEmpty() ? filled : marked;
        if (likely.isEmpty()) {
            throw new UsageError("the workbook is empty");
        }
        if (likely.size() > 1) {
            throw new UsageError("several sheets hold tables: " + names(likely) + "; choose one with --sheet");
        }
        if (sheets.size() > 1) {
            notes.accept("read the sheet " + names(likely) + "; --sheet chooses another");
        }
        return rows(likely.get(0));
    }

    private static Sheet named(String chosen, List<Sheet> sheets) {
        return sheets.stream()
                .filter(sheet -> Row.clean(sheet.getName()).equalsIgnoreCase(Row.clean(chosen)))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> chosen.equals(String.valueOf(sheet.getIndex() + 1)))
                        .findFirst())
                .orElseThrow(() -> new UsageError(
                        "no sheet is named " + Text.quote(chosen) + "; the sheets are " + names(sheets)));
    }

    private static String names(List<Sheet> sheets) {
        return Text.shorten(
                sheets.stream().map(sheet -> Text.quote(sheet.getName())).collect(Collectors.joining(", ")), 400);
    }

    private Rows rows(Sheet sheet) {
        return visitor -> with(book -> {
            LocalDate dayZero = book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
            try (var rows = book.getSheet(sheet.getIndex()).orElseThrow().openStream()) {
                return rows.map(row -> new Row(
                                row.getRowNum(),
                                row.stream().map(cell -> text(cell, dayZero)).toList()))
                        .filter(row -> row.width() > 0)
                        .allMatch(visitor);
            }
        });
    }

    private interface Use<T> {
        T of(ReadableWorkbook book) throws IOException;
    }

    private <T> T with(Use<T> use) {
        ReadingOptions options = new ReadingOptions(parts.hasStyles(), false);
        try (ReadableWorkbook book = source instanceof Source.OnDisk disk
                ? new ReadableWorkbook(disk.file().toFile(), options)
                : new ReadableWorkbook(source.open(), options)) {
            return use.of(book);
        } catch (UsageError e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library meets malformed parts with unchecked exceptions of many kinds.
            throw broken(e);
        }
    }

    private static UsageError broken(Exception cause) {
        return new UsageError("the workbook is damaged or cut short; fetch or save it again, or save the sheet as CSV ("
                + Text.printable(Text.shorten(String.valueOf(cause.getMessage()), 120)) + ")");
    }

    private String text(@Nullable Cell cell, LocalDate dayZero) {
        if (cell == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            if (cell.getValue() == null && cell.getFormula() != null) {
                return "=" + cell.getFormula();
            }
            return cell.getValue() == null ? "" : Row.clean(cell.getValue().toString());
        }
        double serial = number.doubleValue();
        if (serial >= 1 && serial <= LAST_SERIAL_DATE && isDate(cell)) {

            // Sums of times can fall a hair short of midnight.
            return dayZero.plusDays((long) (serial + 1e-6)).toString();
        }
        BigDecimal shown = number.round(SPREADSHEET_DIGITS).stripTrailingZeros();
        if (Math.abs(shown.scale()) > 30) {
            return shown.toString();
        }
        // With three decimals, the point could be taken to set off thousands.
        return shown.toPlainString() + (shown.scale() == 3 ? "0" : "");
    }

    /** Only its format tells a date from a number. The built-in ones from 27 on are East Asian. */
    private boolean isDate(Cell cell) {
        String format = cell.getDataFormatString();
        if (format != null) {
            return isDateByFormat.computeIfAbsent(
                    format,
                    code -> NOT_A_FORMAT_CODE.matcher(code).replaceAll("").matches("(?is).*[dy].*"));
        }
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        return (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 31)
                || (id >= 34 && id <= 36)
                || (id >= 50 && id <= 58);
    }
}

package io.epistream.cli.observed;

import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Text cut into rows and cells, by the delimiter that sets a column of dates apart. */
record Delimited(char delimiter, List<Row> rows) {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    static final int ROWS_SAMPLED = 200;
    /** How spreadsheets are told to keep a value as text. */
    private static final Pattern KEPT_AS_TEXT = Pattern.compile("=\"(.*)\"|'(\\d.*?)'?");

    static Delimited parse(String text) {
        char best = ',';
        long mostDated = 0;
        for (char delimiter : DELIMITERS) {
            long dated = rows(text, delimiter, ROWS_SAMPLED).stream()
                    .filter(row ->
                            row.cells().size() > 1 && row.cells().stream().anyMatch(Dates::looksLikeOne))
                    .count();
            if (dated > mostDated) {
                best = delimiter;
                mostDated = dated;
            }
        }
        if (mostDated == 0) {
            throw new UsageError(
                    "no column holds dates such as 2020-03-01, with commas, semicolons or tabs between the columns"
                            + "; if the dates show as plain numbers, format them as dates and save again");
        }
        return new Delimited(best, rows(text, best, Integer.MAX_VALUE));
    }

    /** Leaves out blank rows. */
    private static List<Row> rows(String text, char delimiter, int most) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .setLenientEof(true)
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            Iterator<CSVRecord> records = parser.iterator();
            for (long line = 1; rows.size() < most && records.hasNext(); line = parser.getCurrentLineNumber() + 1) {
                Row row = new Row(
                        line, records.next().stream().map(Delimited::clean).toList());
                if (most == Integer.MAX_VALUE && row.cells().stream().anyMatch(Delimited::swallowsRows)) {
                    throw row.fault("a quotation mark is never closed, and takes in the lines after it");
                }
                if (row.width() > 0) {
                    rows.add(row);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return rows;
    }

    private static boolean swallowsRows(String cell) {
        return cell.indexOf('\n') >= 0
                && cell.lines()
                        .skip(1)
                        .flatMap(line -> Stream.of(line.split("[,;\t|]", -1)))
                        .anyMatch(Dates::looksLikeOne);
    }

    static String clean(String cell) {
        String plain = Text.plain(cell.replace("\uFEFF", "")
                .replace("\u200B", "")
                .replace("\u200E", "")
                .replace("\32", ""));
        Matcher kept = KEPT_AS_TEXT.matcher(plain);
        return kept.matches() ? requireNonNullElse(kept.group(1), kept.group(2)) : plain;
    }
}

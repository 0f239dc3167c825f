package io.epistream.cli.table;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Text cut into rows and cells. A space as the delimiter stands for any run of blanks. */
record Delimited(Source source, Charset charset, char delimiter, Predicate<String> isLandmark) implements Rows {
    /** Commas come last, as they may be decimal marks in rows that another delimiter cuts as evenly. */
    private static final List<Character> BY_SHAPE = List.of('\t', ';', '|', ',');

    private static final List<Character> BY_LANDMARKS = List.of(',', ';', '\t', '|');
    private static final int LONGEST_ROW = 1 << 20;

    static Delimited open(Source source, Charset charset, Predicate<String> isLandmark) {
        Map<Character, List<Row>> heads = new HashMap<>();
        Map<Character, Long> marked = new HashMap<>();
        for (char delimiter : List.of(',', ';', '\t', '|', ' ')) {
            List<Row> head = trial(new Delimited(source, charset, delimiter, cell -> false));
            heads.put(delimiter, head);
            marked.put(
                    delimiter,
                    head.stream()
                            .filter(row -> row.cells().size() > 1
                                    && row.cells().stream().anyMatch(isLandmark))
                            .count());
        }
        char best = Collections.max(BY_LANDMARKS, Comparator.comparing(one -> marked.getOrDefault(one, 0L)));
        long most = marked.getOrDefault(best, 0L);
        List<Row> head = heads.getOrDefault(best, List.of());
        // A landmark in a title says little about the rows below it.
        if (4 * most <= head.size()) {
            char even = Collections.max(
                    BY_SHAPE, Comparator.comparing(one -> evenRows(heads.getOrDefault(one, List.of()))));
            long bySpaces = evenRows(heads.getOrDefault(' ', List.of()));
            boolean isOneColumn = 2
                                    * head.stream()
                                            .filter(row -> isLandmark.test(row.cell(0)))
                                            .count()
                            > head.size()
                    && 2 * marked.getOrDefault(' ', 0L) <= head.size();
            if (!isOneColumn && bySpaces > 2 * evenRows(heads.getOrDefault(even, List.of()))) {
                best = ' ';
            } else if (most == 0 || evenRows(heads.getOrDefault(even, List.of())) > 2 * evenRows(head)) {
                best = even;
            }
        }
        return new Delimited(source, charset, best, isLandmark);
    }

    /** A wrong delimiter can leave a quotation open. If the right one does, the scan itself says so. */
    private static List<Row> trial(Delimited rows) {
        Rows upToAFault = visitor -> {
            try {
                rows.scan(visitor);
            } catch (UsageError pastALimit) {
                // The rows before it still tell how well the delimiter fits.
            }
        };
        return upToAFault.head();
    }

    /** The most rows that have one number of cells, above one. */
    private static long evenRows(List<Row> rows) {
        return rows.stream()
                .filter(row -> row.cells().size() > 1)
                .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()))
                .values()
                .stream()
                .reduce(0L, Math::max);
    }

    @Override
    public boolean isCommaSeparated() {
        return delimiter == ',';
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(delimiter != ' ')
                .setTrailingData(true)
                .setLenientEof(true)
                .get();
        try (RowReader text = new RowReader(new InputStreamReader(source.open(), charset));
                CSVParser parser = CSVParser.parse(text, format)) {
            Iterator<CSVRecord> records = parser.iterator();
            while (records.hasNext()) {
                Row row = row(text.line, records.next());
                if (row.width() > 0 && !visitor.test(row)) {
                    return;
                }
                text.startRow(parser.getCurrentLineNumber() + 1);
            }
        } catch (IOException e) {
            throw TableFile.unreadable(e);
        } catch (UncheckedIOException e) {
            throw TableFile.unreadable(requireNonNull(e.getCause()));
        }
    }

    private Row row(long line, CSVRecord record) {
        if (record.size() > MOST_COLUMNS) {
            throw Row.fault(line, "it is past the limit of " + Text.count(MOST_COLUMNS) + " columns");
        }
        List<String> cells = new ArrayList<>(record.size());
        for (String cell : record.values()) {
            if (swallowsRows(cell)) {
                throw Row.fault(line, "a quotation mark is never closed, and takes in the lines after it");
            }
            if (delimiter != ' ' || !cell.isEmpty()) {
                cells.add(Row.clean(cell));
            }
        }
        boolean isComment = delimiter == ' ' && !cells.isEmpty() && cells.get(0).startsWith("#");
        return new Row(line, isComment ? List.of(String.join(" ", cells)) : cells);
    }

    private boolean swallowsRows(String cell) {
        return cell.indexOf('\n') >= 0
                && cell.lines()
                        .skip(1)
                        .flatMap(line -> Stream.of(line.split("[,;\t|]", -1)))
                        .anyMatch(isLandmark);
    }

    /** Drops the byte-order mark, and stops a row that never ends before it fills the memory. */
    private static final class RowReader extends FilterReader {
        private long line = 1;
        private long length;

        RowReader(Reader text) throws IOException {
            super(new BufferedReader(text));
            in.mark(1);
            if (in.read() != '\uFEFF') {
                in.reset();
            }
        }

        void startRow(long nextLine) {
            line = nextLine;
            length = 0;
        }

        @Override
        public int read(char[] buffer, int offset, int most) throws IOException {
            if (length > LONGEST_ROW) {
                throw Row.fault(
                        line,
                        "the row is past the limit of " + Text.count(LONGEST_ROW)
                                + " characters; look for a quotation mark that is never closed");
            }
            int read = in.read(buffer, offset, most);
            length += read;
            return read;
        }
    }
}

package io.epistream.cli.observed;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Row;
import io.epistream.cli.table.Rows;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** A table's rows, parted by the location that each names. They are held, so that the file isn't read again for each. */
final class Locations {
    private static final int MOST_LOCATIONS = 5000;
    private static final int MOST_CELLS = 3_000_000;

    private final Map<String, List<Row>> rowsByLocation = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Consumer<String> notes;
    private long cells;

    Locations(Rows rows, int column, List<String> except, Consumer<String> notes) {
        this.notes = notes;
        Set<String> unwanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        except.forEach(location -> unwanted.add(Row.clean(location)));
        Set<String> leftOut = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        rows.forEach(row -> {
            String location = row.cell(column);
            if (location.isEmpty() || unwanted.contains(location)) {
                leftOut.add(location);
            } else {
                keep(location, row);
            }
        });
        if (leftOut.contains("")) {
            notes.accept("rows that name no location were left out");
        }
        unwanted.stream()
                .filter(location -> !leftOut.contains(location))
                .forEach(location -> notes.accept("--except names " + Text.quote(location) + ", which no row has"));
        if (rowsByLocation.isEmpty()) {
            throw new UsageError("no row is left that names a location");
        }
    }

    private void keep(String location, Row row) {
        rowsByLocation.computeIfAbsent(location, first -> new ArrayList<>()).add(row);
        cells += row.cells().size();
        if (rowsByLocation.size() > MOST_LOCATIONS || cells > MOST_CELLS) {
            throw row.fault("--each takes at most %s locations and %s cells; keep fewer with --where"
                    .formatted(Text.count(MOST_LOCATIONS), Text.count(MOST_CELLS)));
        }
    }

    List<Entry> differentCells(int column) {
        Map<String, Entry> different = new LinkedHashMap<>();
        rowsByLocation.values().stream()
                .flatMap(List::stream)
                .forEach(row -> different.putIfAbsent(row.cell(column), new Entry(row.line(), row.cell(column))));
        return List.copyOf(different.values());
    }

    /** Tries every location before it refuses, so that one message names all that can't be read. */
    Map<String, Series> readEach(BiFunction<List<Row>, Consumer<String>, Series> reader) {
        Map<String, Series> all = new LinkedHashMap<>();
        NotesByLocation said = new NotesByLocation();
        NotesByLocation faults = new NotesByLocation();
        List<String> unread = new ArrayList<>();
        rowsByLocation.forEach((location, rows) -> {
            try {
                all.put(location, reader.apply(rows, said.of(location)));
            } catch (UsageError e) {
                faults.of(location).accept(String.valueOf(e.getMessage()));
                unread.add(location);
            }
        });
        if (!unread.isEmpty()) {
            List<String> causes = faults.lines(rowsByLocation.size());
            throw new UsageError(
                    all.isEmpty()
                            ? causes.get(0)
                            : String.join(". And ", causes.subList(0, Math.min(3, causes.size())))
                                    + ". To go on with the other locations, add --except " + String.join(",", unread));
        }
        said.lines(all.size()).forEach(notes);
        return all;
    }
}

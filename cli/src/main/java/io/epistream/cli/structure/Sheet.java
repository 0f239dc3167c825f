package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.cli.table.Rows;
import io.epistream.cli.table.Source;
import io.epistream.cli.table.TableFile;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A small table, held whole, without the titles above it and the notes below. Its faults name its file. */
public final class Sheet {
    /** A matrix of 1,000 regions has a million. */
    private static final int MOST_CELLS = 1_100_000;

    private static final Pattern NOTE = Pattern.compile("(?i)[#*].*|(sources?|notes?)\\b.*|\\S+( \\S+){4,}");

    private final String name;
    private final @Nullable DecimalMark chosenMark;
    private final Consumer<String> notes;
    private final boolean isCommaSeparated;
    private final List<Row> rows = new ArrayList<>();
    private int cells;

    public Sheet(
            String name, Source source, TableFile.Choices choices, @Nullable DecimalMark mark, Consumer<String> notes) {
        this.name = name;
        this.notes = note -> notes.accept(name + ": " + note);
        chosenMark = mark;
        try {
            // Halves of 0,5;1,5 are numbers too, so only the shape of the rows can tell the delimiter.
            Rows table = TableFile.open(source, choices, cell -> false, this.notes);
            isCommaSeparated = table.isCommaSeparated();
            table.forEach(this::keep);
        } catch (UsageError e) {
            throw fault(String.valueOf(e.getMessage()));
        }
        if (rows.isEmpty()) {
            throw fault("the table is empty");
        }
        trim();
    }

    private void keep(Row row) {
        cells += row.width();
        if (cells > MOST_CELLS) {
            throw row.fault(
                    "it is past the limit of %s cells; merge regions or groups".formatted(Text.count(MOST_CELLS)));
        }
        rows.add(new Row(row.line(), List.copyOf(row.cells().subList(0, row.width()))));
    }

    private void trim() {
        boolean isWide = rows.stream().anyMatch(row -> row.width() > 1);
        while (rows.size() > 1 && isText(rows.get(0)) && (isWide || isText(rows.get(1)))) {
            leaveOut(rows.remove(0), "a title");
        }
        while (rows.size() > 1 && isText(last()) && NOTE.matcher(last().cell(0)).matches()) {
            leaveOut(rows.remove(rows.size() - 1), "a note");
        }
        int margin = rows.stream()
                .mapToInt(row ->
                        (int) row.cells().stream().takeWhile(String::isEmpty).count())
                .min()
                .orElse(0);
        rows.replaceAll(row -> new Row(row.line(), row.cells().subList(margin, row.width())));
    }

    private static boolean isText(Row row) {
        return row.cell(0).startsWith("# ") || (row.width() == 1 && !Numbers.looksLikeOne(row.cell(0)));
    }

    private void leaveOut(Row row, String what) {
        note("left out line %d, %s, as %s".formatted(row.line(), Text.quote(row.cell(0)), what));
    }

    String name() {
        return name;
    }

    List<Row> rows() {
        return rows;
    }

    Row first() {
        return rows.get(0);
    }

    Row last() {
        return rows.get(rows.size() - 1);
    }

    int width() {
        return rows.stream().mapToInt(Row::width).max().orElse(0);
    }

    /** Numbers of people, all with one decimal mark. */
    double[] people(List<Entry> entries) {
        return read(entries, chosenMark);
    }

    /** Nobody meets thousands in a day, so a separator is the decimal mark. */
    double[] contacts(List<Entry> entries) {
        boolean hasCommas = entries.stream().anyMatch(entry -> entry.text().contains(","));
        Optional<Entry> pointed =
                entries.stream().filter(entry -> entry.text().contains(".")).findFirst();
        if (hasCommas && pointed.isPresent()) {
            throw fault(
                    pointed.get().line(),
                    Text.quote(pointed.get().text()) + " has a decimal point, and other cells have a comma");
        }
        return read(entries, hasCommas ? DecimalMark.COMMA : DecimalMark.POINT);
    }

    private double[] read(List<Entry> entries, @Nullable DecimalMark given) {
        for (Entry entry : entries) {
            if (!Numbers.looksLikeOne(entry.text())) {
                throw fault(
                        entry.line(),
                        (entry.text().isEmpty() ? "a number is missing" : Text.quote(entry.text()) + " is not a number")
                                + "; write 0 for none");
            }
        }
        DecimalMark mark;
        try {
            mark = Numbers.settle(entries, isCommaSeparated, given, notes);
        } catch (UsageError e) {
            throw fault(String.valueOf(e.getMessage()));
        }
        return entries.stream()
                .mapToDouble(entry -> {
                    double value = Numbers.read(entry.text(), mark);
                    if (!(value >= 0 && Double.isFinite(value))) {
                        throw fault(
                                entry.line(),
                                Text.quote(entry.text()) + (value < 0 ? " is negative" : " is too large"));
                    }
                    return value;
                })
                .toArray();
    }

    void note(String text) {
        notes.accept(text);
    }

    UsageError fault(long line, String message) {
        return fault("line " + line + ": " + message);
    }

    UsageError fault(String message) {
        return new UsageError(name + ": " + message);
    }
}

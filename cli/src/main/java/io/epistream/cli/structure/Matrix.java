package io.epistream.cli.structure;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a square table, with or without names along its top and its side, into the order of a roster. */
public final class Matrix {
    private final Sheet sheet;
    private final Roster roster;
    private final int size;
    private final List<Row> body;
    private final int[] rowPlaces;
    private final int[] columnPlaces;

    /** 1 if each row starts with its name. */
    private final int margin;

    Matrix(Sheet sheet, Roster roster) {
        this.sheet = sheet;
        this.roster = roster;
        size = roster.size();
        boolean hasHeader = hasHeader();
        body = sheet.rows().subList(hasHeader ? 1 : 0, sheet.rows().size());
        if (body.size() != size) {
            throw sheet.fault(
                    body.size() > size ? body.get(size).line() : sheet.last().line(),
                    "the matrix has %d rows%s, but there are %s%s"
                            .formatted(
                                    body.size(),
                                    hasHeader ? " under its header" : "",
                                    roster,
                                    body.size() == size * size
                                            ? "; if it has a row for each pair, pivot it into a square"
                                            : ""));
        }
        List<Entry> side =
                body.stream().map(row -> new Entry(row.line(), row.cell(0))).toList();
        margin = areLabels(side, sheet.width() > size) ? 1 : 0;
        for (Row row : body) {
            if (row.width() > size + margin) {
                throw wrongWidth(row, row.width() - margin);
            }
        }
        int[] byTop = hasHeader ? placesOf(top()) : null;
        int[] bySide = margin == 1 ? placesOf(side) : null;
        if (byTop == null && bySide == null) {
            sheet.note("took its rows and columns in the order of the " + roster.kind() + "s");
        }
        int[] inOrder = IntStream.range(0, size).toArray();
        rowPlaces = requireNonNullElse(bySide, requireNonNullElse(byTop, inOrder));
        columnPlaces = requireNonNullElse(byTop, rowPlaces);
    }

    /** Row a, column b: how many of group b one person of group a meets. */
    public static double[][] ofContacts(Sheet sheet, Roster groups) {
        Matrix matrix = new Matrix(sheet, groups);
        return matrix.arrange(sheet.contacts(matrix.cells(false)));
    }

    /** The diagonal is of no account, and so may hold anything. */
    double[][] commuters() {
        return arrange(sheet.people(cells(true)));
    }

    long lineOf(int place) {
        return body.get(IntStream.range(0, size)
                        .filter(row -> rowPlaces[row] == place)
                        .findFirst()
                        .orElseThrow())
                .line();
    }

    private boolean hasHeader() {
        Row first = sheet.first();
        List<Entry> labels = first.cells().stream()
                .skip(first.width() > size || first.cell(0).isEmpty() ? 1 : 0)
                .map(cell -> new Entry(first.line(), cell))
                .toList();
        return !labels.isEmpty() && areLabels(labels, sheet.rows().size() > size);
    }

    /** Numbers are labels only in a line that the matrix has to spare, and only if they name or count its places. */
    private boolean areLabels(List<Entry> cells, boolean isSpare) {
        List<String> texts = cells.stream().map(Entry::text).toList();
        long words = texts.stream()
                .filter(text -> !Numbers.looksLikeOne(text) && !Numbers.isMissing(text))
                .count();
        return (2 * words > texts.size() && (isSpare || words > 1))
                || (isSpare
                        && (Roster.onlyCount(texts)
                                || 2
                                                * texts.stream()
                                                        .distinct()
                                                        .filter(roster::has)
                                                        .count()
                                        > size
                                || (sheet.first().cell(0).isEmpty()
                                        && sheet.rows().size() == size + 1)));
    }

    private List<Entry> top() {
        Row header = sheet.first();
        List<String> labels = header.cells().subList(margin == 1 && header.width() > size ? 1 : 0, header.width());
        if (labels.size() != size) {
            throw wrongWidth(header, labels.size());
        }
        return labels.stream().map(label -> new Entry(header.line(), label)).toList();
    }

    /** Null where the labels, or the roster's names, say nothing but an order. */
    private int @Nullable [] placesOf(List<Entry> labels) {
        List<String> texts = labels.stream().map(Entry::text).toList();
        boolean isUnnamed = roster.spellings().size() == 1
                && Roster.onlyCount(roster.names())
                && texts.stream().noneMatch(roster::has);
        if (!texts.stream().allMatch(roster::has) && (Roster.onlyCount(texts) || isUnnamed)) {
            return null;
        }
        int[] places = roster.placesOf(labels, sheet);
        Set<Integer> seen = new HashSet<>();
        for (int i = 0; i < size; i++) {
            if (!seen.add(places[i])) {
                throw sheet.fault(labels.get(i).line(), Text.quote(texts.get(i)) + " stands twice");
            }
        }
        return places;
    }

    private List<Entry> cells(boolean skipsDiagonal) {
        List<Entry> cells = new ArrayList<>();
        for (int row = 0; row < size; row++) {
            Row line = body.get(row);
            for (int column = 0; column < size; column++) {
                boolean isSkipped = skipsDiagonal && rowPlaces[row] == columnPlaces[column];
                if (!isSkipped && margin + column >= line.width()) {
                    throw wrongWidth(line, line.width() - margin);
                }
                cells.add(new Entry(line.line(), isSkipped ? "0" : line.cell(margin + column)));
            }
        }
        return cells;
    }

    private double[][] arrange(double[] values) {
        double[][] arranged = new double[size][size];
        for (int i = 0; i < values.length; i++) {
            arranged[rowPlaces[i / size]][columnPlaces[i % size]] = values[i];
        }
        return arranged;
    }

    private UsageError wrongWidth(Row row, int columns) {
        return sheet.fault(row.line(), "it has %d columns, but there are %s".formatted(columns, roster));
    }
}

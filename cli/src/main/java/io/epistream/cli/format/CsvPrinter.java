package io.epistream.cli.format;

import io.epistream.cli.study.View;
import io.epistream.cli.view.CsvRow;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** One tidy table for all the requests, of the rows that their views give. */
final class CsvPrinter implements Printer {
    private final Writer out;
    private final Function<View, Stream<CsvRow>> rowsOf;
    private final Consumer<View> onEach;
    private final List<Results> all = new ArrayList<>();

    private CsvPrinter(Writer out, Function<View, Stream<CsvRow>> rowsOf, Consumer<View> onEach) {
        this.out = out;
        this.rowsOf = rowsOf;
        this.onEach = onEach;
    }

    static CsvPrinter ofRecords(Writer out, Consumer<String> notes) {
        AtomicBoolean hasSaid = new AtomicBoolean();
        return new CsvPrinter(out, View::rows, view -> {
            view.inSummaryAlone()
                    .filter(figures -> !hasSaid.getAndSet(true))
                    .ifPresent(figures -> notes.accept("--format " + Format.SUMMARY_CSV + " gives " + figures));
        });
    }

    static CsvPrinter ofSummaries(Writer out) {
        return new CsvPrinter(out, View::summaryRows, view -> {});
    }

    @Override
    public void print(Results results, Origin origin) {
        if (results.summary().status() == Status.SUCCEEDED) {
            all.add(results);
            onEach.accept(View.of(results));
        }
    }

    /** Goes through the rows twice, as the header needs every column and the rows are too many to keep. */
    @Override
    public void finish() throws IOException {
        Set<String> columns = new LinkedHashSet<>();
        Set<String> trailing = new LinkedHashSet<>();
        all.forEach(results -> rows(results).forEach(row -> {
            columns.addAll(row.columns());
            trailing.addAll(row.trailingColumns());
        }));
        columns.addAll(trailing);
        if (!columns.isEmpty()) {
            CsvCells.write(out, columns.stream());
        }
        for (Results results : all) {
            for (Iterator<CsvRow> rows = rows(results).iterator(); rows.hasNext(); ) {
                CsvCells.write(out, columns.stream().map(rows.next()::get));
            }
        }
    }

    private Stream<CsvRow> rows(Results results) {
        return rowsOf.apply(View.of(results))
                .flatMap(CsvRow::withParts)
                .map(row -> row.putAll("labels.", results.summary().json().path("labels")));
    }
}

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
import java.util.stream.Stream;

/** One tidy table for all the requests: a row for each day, or else each Sobol index, each run, or each outcome. */
final class CsvPrinter implements Printer {
    private final Writer out;
    private final List<Results> all = new ArrayList<>();

    CsvPrinter(Writer out) {
        this.out = out;
    }

    @Override
    public void print(Results results, String source) {
        if (results.summary().status() == Status.SUCCEEDED) {
            all.add(results);
        }
    }

    /** Goes through the rows twice, as the header needs every column and the rows are too many to keep. */
    @Override
    public void finish() throws IOException {
        Set<String> columns = new LinkedHashSet<>();
        all.forEach(results -> rows(results).forEach(row -> columns.addAll(row.columns())));
        if (!columns.isEmpty()) {
            CsvCells.write(out, columns.stream());
        }
        for (Results results : all) {
            for (Iterator<CsvRow> rows = rows(results).iterator(); rows.hasNext(); ) {
                CsvCells.write(out, columns.stream().map(rows.next()::get));
            }
        }
    }

    private static Stream<CsvRow> rows(Results results) {
        return View.of(results)
                .rows()
                .map(row -> row.putAll("labels.", results.summary().json().path("labels")));
    }
}

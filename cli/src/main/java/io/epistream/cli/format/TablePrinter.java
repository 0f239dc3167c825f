package io.epistream.cli.format;

import io.epistream.cli.study.View;
import io.epistream.cli.view.Curves;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Overview;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The format for people: headline figures, warnings and a small curve. */
final class TablePrinter implements Printer {
    private static final int MOST_CURVES = 12;
    private static final int CHART_HEIGHT = 6;

    private final Writer out;
    /** Forecasts of one location each, held back until it is known whether they are too many to show in full. */
    private final Map<Origin, Results> locations = new TreeMap<>(Comparator.comparingInt(Origin::place));

    TablePrinter(Writer out) {
        this.out = out;
    }

    @Override
    public void print(Results results, Origin origin) throws IOException {
        if (Overview.takes(results.summary())) {
            locations.put(origin, results);
        } else {
            printInFull(results, origin);
        }
    }

    @Override
    public void finish() throws IOException {
        if (locations.size() < Overview.FEWEST) {
            for (Map.Entry<Origin, Results> location : locations.entrySet()) {
                printInFull(location.getValue(), location.getKey());
            }
            return;
        }
        Overview overview =
                new Overview(locations.values().stream().map(Results::summary).toList());
        out.append("Forecasts for " + locations.size() + " locations (--report has each in full)\n\n");
        for (Table table : overview.tables()) {
            paragraph(table.title(), TextTable.lines(table));
        }
        paragraph("", overview.warnings());
    }

    private void printInFull(Results results, Origin origin) throws IOException {
        String source = origin.source();
        Summary summary = results.summary();
        View view = View.of(results);
        String title = summary.id().equals(summary.ref()) && !source.isEmpty() ? source : summary.id();
        String place = summary.status() == Status.SUCCEEDED || source.isEmpty() || source.equals(title)
                ? ""
                : ", in " + source;
        out.append(Text.printable(title + " (" + view.caption() + place + ")")).append("\n\n");
        for (Table table : view.tables()) {
            paragraph(table.title(), TextTable.lines(table));
        }
        paragraph(
                "",
                summary.errors().stream().map(problem -> "error: " + problem).toList());
        paragraph(
                "",
                summary.warnings().stream()
                        .map(warning -> "warning (" + warning.code() + "): " + warning.message())
                        .toList());
        Terms terms = new Terms(summary);
        Curves curves = new Curves(results, terms, MOST_CURVES);
        printCurves(curves.whole(), view, terms);
        for (List<Line> parts : curves.partings()) {
            printParts(Curves.middlesByRun(parts).get(0), view, terms);
        }
    }

    /** Those of the first run or variant. */
    private void printParts(List<Line> parts, View view, Terms terms) throws IOException {
        Line first = parts.get(0);
        String field = first.mainField();
        Map<String, double[]> curves = new LinkedHashMap<>();
        parts.stream().limit(MOST_CURVES).forEach(part -> curves.put(part.part(), part.values(field)));
        String name = nameOf(first, view);
        paragraph(
                terms.words(field) + " by day, for each " + Curves.kindOf(first)
                        + (name.isEmpty() ? "" : ": " + name)
                        + (parts.size() > MOST_CURVES
                                ? " (the first %d of %d)".formatted(MOST_CURVES, parts.size())
                                : ""),
                TextChart.stacked(curves));
    }

    private static String nameOf(Line line, View view) {
        return (view.nameOf(line) + (line.quantile() == null ? "" : " " + Figures.percent(line.quantile()))).strip();
    }

    private void printCurves(List<Line> lines, View view, Terms terms) throws IOException {
        if (lines.isEmpty()) {
            return;
        }
        String field = lines.get(0).mainField();
        Map<String, double[]> curves = new LinkedHashMap<>();
        lines.forEach(line -> curves.put(nameOf(line, view), line.values(field)));
        paragraph(
                terms.words(field) + " by day",
                lines.size() == 1
                        ? TextChart.tall(lines.get(0).values(field), CHART_HEIGHT)
                        : TextChart.stacked(curves));
    }

    private void paragraph(String title, List<String> lines) throws IOException {
        List<String> all = Stream.concat(Stream.of(title).filter(text -> !text.isEmpty()), lines.stream())
                .toList();
        for (String line : all) {
            out.append("  ").append(Text.printable(line)).append('\n');
        }
        out.append(all.isEmpty() ? "" : "\n");
    }
}

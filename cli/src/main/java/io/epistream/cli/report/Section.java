package io.epistream.cli.report;

import static io.epistream.cli.report.Html.element;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.study.View;
import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.PlacedWarnings;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Warning;
import io.epistream.protocol.definition.Definition;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One request's part of the page: its figures with their warnings, its charts, and its inputs. */
final class Section {
    /** A longer table would push the charts off the screen, and so follows them. */
    private static final int MOST_ROWS_ABOVE_CHARTS = 15;

    private final StringBuilder body = new StringBuilder();
    private final List<Chart> charts;

    Section(Results results) {
        Summary summary = results.summary();
        View view = View.of(results);
        List<Table> tables = view.tables();
        PlacedWarnings warnings = new PlacedWarnings(tables, view.warnings());
        charts =
                Stream.concat(view.charts().stream(), ContactCharts.of(summary)).toList();
        body.append("<section>").append(element("h2", summary.id())).append(element("p class=caption", view.caption()));
        summary.errors().forEach(problem -> body.append(element("p class=error", "Error: " + problem)));
        if (tables.isEmpty()) {
            addWarnings(summary.warnings());
        }
        charts.stream().limit(view.leadingCharts()).forEach(this::addChart);
        List<Runnable> afterCharts = new ArrayList<>();
        for (int i = 0; i < tables.size(); i++) {
            int place = i;
            Runnable table = () -> addTable(tables.get(place), row -> warnings.at(place, row));
            if (tables.get(place).rows().size() <= MOST_ROWS_ABOVE_CHARTS) {
                table.run();
            } else {
                afterCharts.add(table);
            }
            // Above the charts even where the table is not, as they draw the same figures.
            addWarnings(warnings.at(place, Anchor.WHOLE_TABLE));
        }
        charts.stream().skip(view.leadingCharts()).forEach(this::addChart);
        afterCharts.forEach(Runnable::run);
        addModel(summary);
        addInputs(summary);
        body.append("</section>\n");
    }

    String html() {
        return body.toString();
    }

    /** In the order of their places on the page. */
    List<Chart> charts() {
        return charts;
    }

    private void addChart(Chart chart) {
        body.append(chart.isHalved() ? "<figure class=half>" : "<figure>")
                .append(element("figcaption", chart.title()))
                .append("<div class=chart></div></figure>\n");
    }

    private void addTable(Table table, IntFunction<List<Warning>> warningsOfRow) {
        body.append(table.title().isEmpty() ? "" : element("h3", table.title()));
        if (table.header().isEmpty()) {
            addFigures(table.rows(), warningsOfRow);
            return;
        }
        List<String> alignments = IntStream.range(0, table.header().size())
                .mapToObj(column -> table.isNumeric(column) ? " class=number" : "")
                .toList();
        body.append(table.rows().size() > MOST_ROWS_ABOVE_CHARTS ? "<div class='table long'>" : "<div class=table>")
                .append("<table>");
        addRow("th", table.header(), alignments);
        for (int row = 0; row < table.rows().size(); row++) {
            addRow("td", table.rows().get(row), alignments);
            if (!warningsOfRow.apply(row).isEmpty()) {
                body.append("<tr class=warned><td colspan=")
                        .append(alignments.size())
                        .append('>');
                addWarnings(warningsOfRow.apply(row));
                body.append("</td></tr>\n");
            }
        }
        body.append("</table></div>");
    }

    private void addFigures(List<List<String>> figures, IntFunction<List<Warning>> warningsOfRow) {
        body.append("<dl class=figures>");
        for (int row = 0; row < figures.size(); row++) {
            List<Warning> warnings = warningsOfRow.apply(row);
            body.append(warnings.isEmpty() ? "<div>" : "<div class=warned>")
                    .append(element("dt", figures.get(row).get(0)))
                    .append(element("dd", figures.get(row).get(1)));
            if (!warnings.isEmpty()) {
                body.append("<dd class=warnings>");
                addWarnings(warnings);
                body.append("</dd>");
            }
            body.append("</div>");
        }
        body.append("</dl>");
    }

    private void addRow(String tag, List<String> cells, List<String> alignments) {
        body.append("<tr>");
        for (int i = 0; i < cells.size(); i++) {
            int lacking = i == cells.size() - 1 ? alignments.size() - cells.size() : 0;
            body.append(element(tag + (lacking > 0 ? " colspan=" + (lacking + 1) : alignments.get(i)), cells.get(i)));
        }
        body.append("</tr>\n");
    }

    private void addWarnings(List<Warning> warnings) {
        warnings.forEach(warning -> body.append("<p class=warning><b>Warning:</b> ")
                .append(Html.escape(warning.message()))
                .append(' ')
                .append(element("code", warning.code()))
                .append("</p>"));
    }

    private void addModel(Summary summary) {
        Definition definition =
                summary.request().isObject() ? new Terms(summary).model().definition() : null;
        if (definition != null) {
            body.append(element("h3", "The model")).append(Diagram.html(definition));
            addTable(Diagram.flows(definition), row -> List.of());
        }
    }

    /** What differs from the defaults is listed; the whole request is one click away. */
    private void addInputs(Summary summary) {
        Table inputs = Inputs.of(summary);
        if (!inputs.rows().isEmpty()) {
            addTable(inputs, row -> List.of());
        }
        JsonNode request = summary.request();
        if (request.isObject()) {
            String lines = request.toPrettyString().lines().map(Html::escape).collect(Collectors.joining("\n"));
            body.append("<details><summary>The whole request</summary><pre>")
                    .append(lines)
                    .append("</pre></details>");
        }
    }
}

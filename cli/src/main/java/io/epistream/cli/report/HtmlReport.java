package io.epistream.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.epistream.cli.study.View;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.SummaryWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** One page that needs no network: for each request its figures and warnings, its charts, and its inputs. */
public final class HtmlReport {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    /** A longer table would push the charts off the screen, and so follows them. */
    private static final int MOST_ROWS_ABOVE_CHARTS = 15;

    private static final int MOST_REQUESTS = 200;

    private final StringBuilder body = new StringBuilder();
    private final ArrayNode charts = Json.array();
    private int requests;

    public void add(Results results) {
        if (++requests > MOST_REQUESTS) {
            return;
        }
        Summary summary = results.summary();
        View view = View.of(results);
        body.append("<section>").append(element("h2", summary.id())).append(element("p class=caption", view.caption()));
        List<Table> tables = view.tables();
        tables.stream()
                .filter(table -> table.rows().size() <= MOST_ROWS_ABOVE_CHARTS)
                .forEach(this::addTable);
        summary.errors().forEach(problem -> body.append(element("p class=error", "Error: " + problem)));
        summary.warnings()
                .forEach(warning -> body.append(
                        element("p class=warning", "Warning (" + warning.code() + "): " + warning.message())));
        view.charts().forEach(this::addChart);
        tables.stream()
                .filter(table -> table.rows().size() > MOST_ROWS_ABOVE_CHARTS)
                .forEach(this::addTable);
        addInputs(summary);
        body.append("</section>\n");
    }

    public String toHtml() {
        String script = "/* uPlot\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js")
                + resource("report.js");
        String leftOut = requests > MOST_REQUESTS
                ? element(
                        "p class=warning",
                        "This page shows the first " + MOST_REQUESTS + " of " + requests + " requests.")
                : "";
        return """
                <!doctype html>
                <html lang="en">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>Epistream report</title>
                <style>%s%s</style>
                <h1>Epistream report</h1>
                %s%s
                <footer>Epistream %s. Each run is one well-mixed population, without chance.</footer>
                <script type="application/json" id="charts">%s</script>
                <script>%s</script>
                </html>
                """.formatted(
                        resource(UPLOT + "dist/uPlot.min.css"),
                        resource("report.css"),
                        leftOut,
                        body,
                        SummaryWriter.ENGINE_VERSION,
                        // Nothing inside can then end the element, or open a comment.
                        charts.toString().replace("<", "\\u003c"),
                        script);
    }

    private void addTable(Table table) {
        body.append(table.title().isEmpty() ? "" : element("h3", table.title()));
        if (table.header().isEmpty()) {
            body.append("<dl class=figures>");
            table.rows()
                    .forEach(row -> body.append("<div>")
                            .append(element("dt", row.get(0)))
                            .append(element("dd", row.get(1)))
                            .append("</div>"));
            body.append("</dl>");
            return;
        }
        List<String> alignments = IntStream.range(0, table.header().size())
                .mapToObj(column -> table.isNumeric(column) ? " class=number" : "")
                .toList();
        body.append("<div class=scrolls><table>");
        addRow("th", table.header(), alignments);
        table.rows().forEach(row -> addRow("td", row, alignments));
        body.append("</table></div>");
    }

    private void addRow(String tag, List<String> cells, List<String> alignments) {
        body.append("<tr>");
        for (int i = 0; i < cells.size(); i++) {
            int lacking = i == cells.size() - 1 ? alignments.size() - cells.size() : 0;
            body.append(element(tag + (lacking > 0 ? " colspan=" + (lacking + 1) : alignments.get(i)), cells.get(i)));
        }
        body.append("</tr>\n");
    }

    private void addChart(Chart chart) {
        body.append("<figure>")
                .append(element("figcaption", chart.title()))
                .append("<div class=chart></div></figure>\n");
        charts.add(chart.toJson());
    }

    /** What differs from the defaults is listed; the whole request is one click away. */
    private void addInputs(Summary summary) {
        List<List<String>> rows = new ArrayList<>();
        JsonNode request = summary.request();
        Stream.of("startDate", "days")
                .filter(request::hasNonNull)
                .forEach(key -> rows.add(List.of(key, request.path(key).asText())));
        request.path("parameters").forEachEntry((name, value) -> {
            if (!value.equals(
                    Json.number(new Terms(summary).model().parameter(name).byDefault()))) {
                rows.add(input(name, value));
            }
        });
        request.path("options").forEachEntry((name, value) -> rows.add(input(name, value)));
        request.path("interventions").forEach(intervention -> rows.add(input("intervention", intervention)));
        request.path("study").forEachEntry((key, value) -> rows.add(input("study." + key, value)));
        summary.json().path("labels").forEachEntry((name, value) -> rows.add(input("labels." + name, value)));
        if (!rows.isEmpty()) {
            addTable(new Table(
                    "Inputs", List.of("input", "value (parameters that are not listed have their defaults)"), rows));
        }
        if (request.isObject()) {
            String lines =
                    request.toPrettyString().lines().map(HtmlReport::escape).collect(Collectors.joining("\n"));
            body.append("<details><summary>The whole request</summary><pre>")
                    .append(lines)
                    .append("</pre></details>");
        }
    }

    private static List<String> input(String name, JsonNode value) {
        return List.of(name, value.isContainerNode() ? Text.shorten(value.toString(), 400) : Figures.exact(value));
    }

    /** {@code opening} is ours, and {@code text} may be anyone's. */
    private static String element(String opening, String text) {
        return "<" + opening + ">" + escape(text) + "</" + opening.split(" ", 2)[0] + ">";
    }

    private static String escape(String text) {
        return StringEscapeUtils.escapeHtml4(Text.printable(text));
    }

    private static String resource(String name) {
        try (InputStream file = requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.epistream.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.epistream.cli.view.Overview;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.SummaryWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One page that needs no network: for each request its figures and warnings, its charts, and its inputs. */
public final class HtmlReport {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    private static final int MOST_REQUESTS = 200;

    private final NavigableMap<Integer, Section> sections = new TreeMap<>();
    private final NavigableMap<Integer, Summary> forecasts = new TreeMap<>();
    private int requests;

    /** Sections stand in the order of their places, whichever came first. */
    public void add(int place, Results results) {
        requests++;
        if (place < MOST_REQUESTS) {
            sections.put(place, new Section(results));
            if (Overview.takes(results.summary())) {
                forecasts.put(place, results.summary());
            }
        }
    }

    public String toHtml() {
        NavigableMap<Integer, Section> plain = new TreeMap<>(sections);
        Locations locations = null;
        if (forecasts.size() >= Overview.FEWEST) {
            locations = new Locations(forecasts.entrySet().stream()
                    .map(one -> new Locations.Place(one.getValue(), requireNonNull(sections.get(one.getKey()))))
                    .toList());
            plain.keySet().removeAll(forecasts.keySet());
        }
        // A location that was rejected comes first, where it is seen.
        String body = plain.values().stream().map(Section::html).collect(Collectors.joining())
                + (locations == null ? "" : locations.html());
        ArrayNode charts = Json.array();
        plain.values().forEach(section -> section.charts().forEach(chart -> charts.add(chart.toJson())));
        Stream.ofNullable(locations).flatMap(Locations::charts).forEach(chart -> charts.add(chart.toJson()));
        String script = "/* uPlot\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js")
                + resource("report.js");
        String leftOut = requests > sections.size()
                ? Html.element(
                        "p class=warning",
                        "This page shows the first " + sections.size() + " of " + requests + " requests.")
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
                <footer>Epistream %s</footer>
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

    private static String resource(String name) {
        try (InputStream file = requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.epistream.cli.report;

import static io.epistream.cli.report.Html.element;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Overview;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Summary;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Many locations' forecasts on one page: a table of them all, a small fan chart of each, and then each in full, folded. */
record Locations(List<Place> places) {
    record Place(Summary summary, Section section) {}

    String html() {
        Overview overview = new Overview(places.stream().map(Place::summary).toList());
        StringBuilder html =
                new StringBuilder("<section>").append(element("h2", "Forecasts for " + places.size() + " locations"));
        overview.tables().forEach(table -> html.append(html(table)));
        overview.warnings().forEach(warning -> html.append(element("p class=warning", warning)));
        for (int i = 0; i < places.size(); i++) {
            if (!places.get(i).section().charts().isEmpty()) {
                html.append("<figure class=half><figcaption>")
                        .append(link("full" + i, nameAt(i)))
                        .append("</figcaption><div class=chart></div></figure>\n");
            }
        }
        html.append(element("h3", "Each in full"));
        for (int i = 0; i < places.size(); i++) {
            html.append("<details>")
                    .append(element("summary", nameAt(i)))
                    .append("<div id=full")
                    .append(i)
                    .append('>')
                    .append(places.get(i).section().html())
                    .append("</div></details>\n");
        }
        return html.append("</section>\n").toString();
    }

    /** In the order of their places on the page. */
    Stream<Chart> charts() {
        return Stream.concat(
                places.stream()
                        .flatMap(place -> place.section().charts().stream().limit(1)),
                places.stream().flatMap(place -> place.section().charts().stream()));
    }

    private String html(Table table) {
        StringBuilder html =
                new StringBuilder(element("h3", table.title())).append("<div class='table long'><table><tr>");
        IntStream.range(0, table.header().size())
                .forEach(column -> html.append(
                        element("th" + alignment(table, column), table.header().get(column))));
        List<String> names =
                IntStream.range(0, places.size()).mapToObj(this::nameAt).toList();
        for (List<String> row : table.rows()) {
            html.append("</tr>\n<tr><td>")
                    .append(link("full" + names.indexOf(row.get(0)), row.get(0)))
                    .append("</td>")
                    .append(IntStream.range(1, row.size())
                            .mapToObj(column -> element("td" + alignment(table, column), row.get(column)))
                            .collect(Collectors.joining()));
        }
        return html.append("</tr></table></div>").toString();
    }

    private static String alignment(Table table, int column) {
        return table.isNumeric(column) ? " class=number" : "";
    }

    private String nameAt(int place) {
        return Overview.nameOf(places.get(place).summary());
    }

    private static String link(String id, String text) {
        return element("a href=#" + id, text);
    }
}

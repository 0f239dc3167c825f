package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data of one chart, in the form that report.js draws. */
public final class Chart {
    private final ObjectNode json = Json.object();

    private Chart(String kind, String title, String xLabel, String yLabel) {
        json.put("kind", kind).put("title", title).put("xLabel", xLabel).put("yLabel", yLabel);
        Stream.of("series", "bands", "marks", "spans").forEach(json::putArray);
    }

    /** Lines over days from 1. */
    public static Chart ofDays(String title, String yLabel, @Nullable LocalDate startDate) {
        Chart chart = new Chart("lines", title, startDate == null ? "Day" : "Date", yLabel);
        chart.json.put("startDate", startDate == null ? null : startDate.toString());
        return chart;
    }

    /** Lines over rising values of an input, which {@link #at} gives. */
    public static Chart ofLines(String title, String xLabel, String yLabel) {
        return new Chart("lines", title, xLabel, yLabel);
    }

    /** Lines over dates that are no days of one run. {@link #at} gives each one's {@link #placeOf}. */
    public static Chart ofDates(String title, String xLabel, String yLabel) {
        Chart chart = ofLines(title, xLabel, yLabel);
        chart.json.put("startDate", LocalDate.EPOCH.toString()).put("overDates", true);
        return chart;
    }

    public static double placeOf(LocalDate date) {
        return date.toEpochDay() + 1.0;
    }

    public static Chart ofBars(String title, String xLabel, String yLabel, List<String> names) {
        Chart chart = new Chart("bars", title, xLabel, yLabel);
        names.forEach(chart.json.putArray("xNames")::add);
        return chart;
    }

    /** Its one series holds the cells row by row. */
    public static Chart ofCells(String title, String xLabel, List<String> xNames, String yLabel, List<String> yNames) {
        Chart chart = new Chart("cells", title, xLabel, yLabel);
        xNames.forEach(chart.json.putArray("xNames")::add);
        yNames.forEach(chart.json.putArray("yNames")::add);
        return chart;
    }

    /** How a series is drawn. */
    public enum Style {
        LINE,
        POINTS,
        EDGE
    }

    /** Puts the values at these rising places, and not at 1, 2, 3… */
    public Chart at(double[] x) {
        json.set("x", Json.numbers(x));
        return this;
    }

    /** Makes the y axis reach this high at least, so that several charts share it. */
    public Chart reaching(double top) {
        json.put("top", top);
        return this;
    }

    /** Makes a chart of cells as tall as its rows' names need, within reason. */
    public Chart namingEveryRow() {
        json.put("namesEveryRow", true);
        return this;
    }

    /** Lets it stand beside another. */
    public Chart halved() {
        json.put("half", true);
        return this;
    }

    public boolean isHalved() {
        return json.has("half");
    }

    /** Draws a line under cells of a row. The places count columns from the left edge. */
    public void underline(int row, double from, double to) {
        json.withArrayProperty("underlines").add(Json.numbers(row, from, to));
    }

    public boolean isOverDates() {
        return json.has("overDates");
    }

    public Chart add(String label, double[] values) {
        add(label, values, size(), Style.LINE);
        return this;
    }

    /** Returns the series' place. */
    public int add(String label, double[] values, int colour, Style style) {
        series().addObject()
                .put("label", Text.printable(label))
                .put("colour", colour)
                .put("style", Names.camelCase(style))
                .set("values", Json.numbers(values));
        return size() - 1;
    }

    /** Gives the latest series an interval at each value. */
    public void whiskers(double[] low, double[] high) {
        ObjectNode latest = (ObjectNode) series().get(size() - 1);
        latest.set("low", Json.numbers(low));
        latest.set("high", Json.numbers(high));
    }

    public void band(int lowSeries, int highSeries) {
        json.withArrayProperty("bands").addArray().add(highSeries).add(lowSeries);
    }

    public void mark(double x, String label) {
        json.withArrayProperty("marks").addObject().put("x", x).put("label", Text.printable(label));
    }

    /** Shades the days on which each of an outcome's interventions was active, but for those that go region by region. */
    public Chart shade(Outcome outcome) {
        outcome.interventions().forEach((name, spans) -> {
            ArrayNode days = json.withArrayProperty("spans")
                    .addObject()
                    .put("label", Text.printable(name))
                    .putArray("days");
            spans.stream()
                    .filter(span -> span.region() == null)
                    .forEach(span -> days.addObject().put("from", span.from()).put("to", span.to()));
        });
        return this;
    }

    public String title() {
        return json.path("title").asText();
    }

    public JsonNode toJson() {
        return json;
    }

    private int size() {
        return series().size();
    }

    private ArrayNode series() {
        return json.withArrayProperty("series");
    }
}

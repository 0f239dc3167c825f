package io.epistream.cli;

import static io.epistream.cli.Invocation.answer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.cli.report.HtmlReport;
import io.epistream.cli.study.View;
import io.epistream.cli.view.Chart;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the page says and draws. A browser sees it in the system tests. */
class ReportTest {
    private static final String MODEL =
            "'days':140,'parameters':{'initialInfected':20,'pfc':1.2},'output':{'decimals':'full'}";

    private static String page(Results results) {
        HtmlReport report = new HtmlReport();
        report.add(0, results);
        return report.toHtml();
    }

    /** The text of the card or the row that a warning is in or under; else the heading of its table, if any. */
    private static String placeOf(String code, String message, String request) {
        ObjectNode summary = (ObjectNode) answer(request).summary().json();
        summary.putArray("warnings").addObject().put("code", code).put("message", message.replace('\'', '"'));
        summary.remove("records");
        String page = page(new Results(Json.bytes(summary), List.of(), List.of()));
        assertThat(page).containsOnlyOnce("<code>" + code);
        String before = page.substring(0, page.indexOf("<p class=warning>"));
        if (before.endsWith("</table></div>") || before.endsWith("</dl>")) {
            return "under the table";
        }
        String table = before.contains("What each variant averts") ? "savings: " : "";
        int start = Math.max(
                before.lastIndexOf("<dt>") + "<dt>".length(), before.lastIndexOf("<tr><td>") + "<tr><td>".length());
        return table + before.substring(start, before.indexOf('<', start));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
 run | stillRunning | still going | Total infections (people)
 run | outsideTheRun | the intervention 'masks' is too late | masks
 run | ofALaterRelease | news | under the table
 compare | limited | first in run 2 ('b'): the intervention 'a' | b
 compare | stillRunning | first in run 0 ('baseline'): the intervention 'a' | under the table
 compare | differentDates | the variant 'a' ends sooner | savings: a
 compare | ofALaterRelease | 'b' is odd | b
 fit | atBound | pfc sits on its max | Infectious capacity
 fit | overdispersed | the counts vary | under the table
 fit | poorFit | the model is off | R&sup2;
 fit | countsLookSummed | they look weekly | Deviance
 """)
    void aWarningStandsAtTheFigureThatItQualifies(String kind, String code, String message, String place) {
        String request = switch (kind) {
            case "run" -> "{'days':9,'interventions':[{'name':'masks','from':3,'multiply':{'icf':0.5}}]}";
            case "compare" -> "{'days':9,'study':{'type':'compare','variants':{'a':{},'b':{}}}}";
            default ->
                "{'study':{'type':'fit','starts':1,'observed':{'field':'newInfections','values':[1,0,1]},'free':[{'path':'pfc','min':1,'max':2}]}}";
        };
        assertThat(placeOf(code, message, request)).isEqualTo(place);
    }

    /** The charts of a fit to half of what the model itself gives, over the given periods. */
    private static List<JsonNode> fitCharts(String field, int... periods) {
        double[] days = daysOf(field);
        List<Double> values = new ArrayList<>();
        int day = 0;
        for (int period : periods) {
            values.add(0.5
                    * (field.equals("newCases")
                            ? Arrays.stream(days, day, day + period).sum()
                            : days[day + period - 1]));
            day += period;
        }
        Results fit = answer(
                "{%s,'study':{'type':'fit','starts':2,'reportedShare':0.5,'free':[{'path':'pfc','min':1,'max':1.5}],'observed':{'field':'%s','values':%s,'period':%s}}}"
                        .formatted(MODEL, field, values, Arrays.toString(periods)));
        return View.of(fit).charts().stream().map(Chart::toJson).toList();
    }

    private static double[] daysOf(String field) {
        return answer("{" + MODEL + "}")
                .days()
                .mapToDouble(day -> day.get(field))
                .toArray();
    }

    private static void assertFitPassesThroughCounts(JsonNode chart, int counts) {
        double[] seen = Json.doubles(chart.at("/series/0/values"));
        double[] fitted = Json.doubles(chart.at("/series/1/values"));
        assertThat(IntStream.range(0, seen.length).filter(i -> !Double.isNaN(seen[i])))
                .hasSize(counts)
                .allSatisfy(i -> assertThat(fitted[i]).isCloseTo(seen[i], within(0.001 * seen[i])));
        assertThat(seen[seen.length - 1]).isNaN();
        assertThat(fitted[seen.length - 1]).isPositive();
    }

    @Test
    void weeklyCountsAreDrawnAgainstWeeksOfTheFitAndOfItsProjection() {
        JsonNode chart = fitCharts("newCases", 7, 7, 7, 7, 7, 7).get(0);
        assertFitPassesThroughCounts(chart, 6);
        assertThat(chart.path("yLabel").asText()).isEqualTo("People a week");
        assertThat(chart.at("/x/12").asInt()).isEqualTo(91);
        double week13 = 0.5 * Arrays.stream(daysOf("newCases"), 84, 91).sum();
        assertThat(chart.at("/series/1/values/12").asDouble()).isCloseTo(week13, within(0.001 * week13));
    }

    @Test
    void periodsOfUnlikeLengthsAreDrawnAsMeansADay() {
        JsonNode chart = fitCharts("newCases", 20, 1, 1, 14, 7).get(0);
        assertFitPassesThroughCounts(chart, 5);
        assertThat(chart.at("/series/0/values/3").asDouble())
                .isCloseTo(0.5 * Arrays.stream(daysOf("newCases"), 22, 36).sum() / 14, within(1e-6));
    }

    @Test
    void aRunningTotalIsDrawnAsTotalsAndAsRises() {
        List<JsonNode> charts = fitCharts("cumulativeInfections", 7, 7, 7, 7, 7, 7);
        assertFitPassesThroughCounts(charts.get(0), 6);
        assertFitPassesThroughCounts(charts.get(1), 5);
    }

    @Test
    void sectionsKeepTheOrderOfTheRequestsWhicheverCameFirst() {
        HtmlReport report = new HtmlReport();
        report.add(1, answer("{'id':'second','days':2}"));
        report.add(0, answer("{'id':'first','days':2}"));
        assertThat(report.toHtml()).containsSubsequence("<h2>first", "<h2>second");
    }
}

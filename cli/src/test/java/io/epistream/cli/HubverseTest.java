package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLES;
import static io.epistream.cli.Invocation.answer;
import static io.epistream.cli.Invocation.epistream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.format.Format;
import io.epistream.cli.format.Origin;
import io.epistream.cli.format.Printer;
import io.epistream.protocol.json.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HubverseTest {
    private static final String ROUNDED_WEEKS =
            "{'id':'r','startDate':'2021-01-03','days':14,'output':{'fields':['newInfections'],'decimals':0}}";

    @TempDir
    Path folder;

    private Path file(String json) throws IOException {
        return Invocation.file(folder, json);
    }

    @Test
    void itSumsWholeWeeks() throws IOException {
        Path request = file("{'id':'s','startDate':'2021-01-03','days':20,'output':{'fields':['newInfections']}}");
        double secondWeek =
                epistream("run", request, "-f", "csv", "--set", "/output/decimals=full").csv().subList(7, 14).stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("newInfections")))
                        .sum();
        Invocation ran = epistream("run", request, "-f", "hubverse");
        assertThat(ran.out())
                .startsWith(
                        "origin_date,scenario_id,location,target,horizon,target_date,output_type,output_type_id,value\n")
                .contains("\n2021-01-03,s,all,newInfections,2,2021-01-16,mean,NA,")
                .hasLineCount(3);
        assertThat(Double.parseDouble(ran.csv().get(1).get("value"))).isCloseTo(secondWeek, within(0.0005));
    }

    @Test
    void quantilesAreThoseOfEachRunsWeeklySums() throws IOException {
        Path ensemble = EXAMPLES.resolve("ensemble.json");
        JsonNode result = Json.parse(epistream("run", ensemble, "-f", "jsonl")
                        .out()
                        .lines()
                        .reduce((a, b) -> b)
                        .orElseThrow()
                        .getBytes(UTF_8))
                .path("result");
        assertThat(epistream("run", ensemble, "-f", "hubverse").csv())
                .filteredOn(row -> row.get("scenario_id").endsWith("/vaccination")
                        && row.get("target").equals("newCases")
                        && row.get("output_type_id").equals("0.975"))
                .extracting(row -> Double.parseDouble(row.get("value")))
                .hasSize(52)
                .isEqualTo(Arrays.stream(Json.doubles(result.at("/variants/vaccination/weekly/newCases/0.975")))
                        .boxed()
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"0, 3, 4", "3, 2.986, 3.533", "6, 2.985974, 3.532909"})
    void weeksAreRoundedAfterTheyAreSummed(int decimals, String first, String second) throws IOException {
        Invocation ran =
                epistream("run", file(ROUNDED_WEEKS), "-f", "hubverse", "--set", "/output/decimals=" + decimals);
        assertThat(ran.csv()).extracting(row -> row.get("value")).containsExactly(first, second);
        assertThat(ran.err()).doesNotContain("rounded");
    }

    @Test
    void storedDaysThatWereRoundedCoarselyGetAWarning() throws IOException {
        List<String> notes = new ArrayList<>();
        Printer printer = Format.HUBVERSE.printer(new StringWriter(), notes::add);
        printer.print(answer(ROUNDED_WEEKS.replace("'decimals':0", "'decimals':3")), new Origin(0, ""));
        assertThat(notes).isEmpty();
        printer.print(answer(ROUNDED_WEEKS), new Origin(1, ""));
        assertThat(notes).singleElement().asString().contains("off by up to 3.5");
    }

    /** The address is none, so `submit` would complain of that if it got as far as sending. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
 {'days':14} | has no dates
 {'startDate':'2021-01-03','days':6} | shorter than a week
 {'startDate':'2021-01-03','output':{'daily':'none'}} | has no daily results
 {'startDate':'2021-01-03','study':{'type':'compare','variants':{'a':{'days':3}}}} | shorter than a week
 {'startDate':'2021-01-03','days':4669,'study':{'type':'ensemble','runs':2,'vary':[{'path':'pfc','min':1,'max':2}]}} | too many weekly quantiles
 """)
    void aRequestThatCannotBeExportedStopsThemAllBeforeAnyIsRunOrSent(String second, String cause) throws IOException {
        Path both = file(ROUNDED_WEEKS + "\n" + second);
        for (Invocation ran : List.of(
                epistream("run", both, "-f", "hubverse"),
                epistream("submit", both, "-f", "hubverse", "-b", "nowhere"))) {
            assertThat(ran.exitCode()).isEqualTo(2);
            assertThat(ran.err()).contains(cause).doesNotContain("stillRunning");
            assertThat(ran.out()).isEmpty();
        }
    }

    @Test
    void whatOnlyTheResultsRevealLeavesNoHalfFileEither() throws IOException {
        Invocation ran = epistream(
                "run",
                file(
                        ROUNDED_WEEKS
                                + "\n{'startDate':'2021-01-03','output':{'daily':'rows'},'study':{'type':'sweep','axes':[{'path':'days','values':[14,3]}]}}"),
                "-f",
                "hubverse");
        assertThat(ran.err()).contains("shorter than a week");
        assertThat(ran.out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'days':7,'output':{'daily':'rows'},'study':{'type':'sweep','axes':[{'path':'startDate','values':['2021-01-03']}]}}",
                "{'startDate':'2021-01-03','days':14000,'output':{'fields':['newCases']},'study':{'type':'ensemble','runs':2,'vary':[{'path':'pfc','min':1,'max':2}]}}"
            })
    void whatCanJustBeExportedIs(String request) throws IOException {
        assertThat(epistream("run", file(request), "-f", "hubverse").csv()).isNotEmpty();
    }
}

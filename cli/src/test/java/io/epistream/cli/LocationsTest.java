package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLE_HUB;
import static io.epistream.cli.Invocation.epistream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a file of counts to a forecast's request, or to one for each location. */
class LocationsTest {
    private static final String PEOPLE = "code,name,population~01,North,1000~02,South,2000";
    private static final String COUNTS =
            "date,place,n~2025-01-04,01,1~2025-01-11,01,2~2025-01-18,01,3~2025-01-25,01,4~2025-01-04,02,5~2025-01-11,02,6~2025-01-18,02,7";

    @TempDir
    Path folder;

    @Test
    void eachLocationGetsItsOwnCountsPeopleAndNameAndAllEndOnOneDate() throws IOException {
        Invocation printed = each(COUNTS, PEOPLE);
        List<JsonNode> requests = requests(printed);

        assertThat(requests)
                .extracting(request -> request.path("id").asText())
                .containsExactly("forecast-01", "forecast-02");
        assertThat(requests)
                .extracting(request -> request.at("/parameters/population").asInt())
                .containsExactly(1000, 2000);
        assertThat(values(requests)).containsExactly("[1,2,3,4]", "[5,6,7,null]");
        assertThat(requests.get(1).path("labels")).hasToString("{\"location\":\"02\",\"locationName\":\"South\"}");
        assertThat(requests.get(0).at("/study/observed/firstDate").asText()).isEqualTo("2024-12-29");
        assertThat(requests.get(0).path("startDate").asText()).isEqualTo("2024-12-01");
        assertThat(printed.err())
                .contains("for \"02\": there is no count after 2025-01-18")
                .containsOnlyOnce("as weekly sums")
                .containsOnlyOnce("28 days before");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,n~2025-01-04,1~2025-01-11,2~2025-01-18,3~2025-01-25,NA | forecast |                 | [1,2,3,null]
            date,n~2025-01-04,1~2025-01-11,2~2025-01-18,3~2025-01-25,NA | fit      |                 | [1,2,3]
            date,n~2025-01-04,1~2025-01-11,2~2025-01-18,3~2025-01-25,NA | forecast | --to=2025-01-24 | [1,2,3]
            date,n~2025-01-04,1~2025-01-11,2~2025-01-18,3~2025-01-25,<5 | forecast |                 | [1,2,3,null]
            date,n~2025-01-04,1~2025-01-11,3~2025-01-18,6~2025-01-25,   | forecast | --cumulative    | [2,3,null]
            week_start,n~2025-01-05,1~2025-01-12,2~2025-01-19,~2025-01-26, | forecast |              | [1,2,null,null]
            week,n~2025-W01,1~2025-W02,2~2025-W03,3~2025-W04,           | forecast |                 | [1,2,3,null]
            """)
    void onlyAForecastKeepsTheMissingPeriodsAtTheEnd(String counts, String study, String flag, String values)
            throws IOException {
        Path request = Invocation.file(folder, "{'model': 'seir', 'study': {'type': '" + study + "'}}");
        Object[] arguments = Stream.concat(
                        Stream.of("validate", request, "--print", "--observed", table(counts)), Stream.ofNullable(flag))
                .toArray();

        assertThat(values(requests(epistream(arguments)))).containsExactly(values);
    }

    @Test
    void aPlaceWithoutCasesAtTheEndOfALineListHasZeros() throws IOException {
        String cases =
                "id,date,place~1,2025-01-01,01~2,2025-01-01,02~3,2025-01-02,02~4,2025-01-03,01~5,2025-01-03,01~6,2025-01-04,01";

        assertThat(values(requests(each(cases, PEOPLE)))).containsExactly("[1,0,2,1]", "[1,1,0,0]");
    }

    @Test
    void theWholeFileSettlesTheDecimalMarkAndTheOrderOfDates() throws IOException {
        String counts = "date;place;n~11/01/2025;01;1.200~12/01/2025;01;1.300~12/01/2025;02;2,5~13/01/2025;02;3";
        List<JsonNode> requests = requests(each(counts, PEOPLE));

        assertThat(values(requests)).containsExactly("[1200,1300,null]", "[2.5,3]");
        assertThat(requests.get(0).at("/study/observed/firstDate").asText()).isEqualTo("2025-01-11");
    }

    @Test
    void oneFileWithAColumnForEachDateCanGiveThePeopleToo() throws IOException {
        String both = "place,population,2025-01-01,2025-01-02,2025-01-03~a,500,1,2,3~b,600,4,5,6";
        List<JsonNode> requests = requests(each(both, both));

        assertThat(values(requests)).containsExactly("[1,2,3]", "[4,5,6]");
        assertThat(requests)
                .extracting(request -> request.at("/parameters/population").asInt())
                .containsExactly(500, 600);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            code,population~01,1000               | has no people for "02"; add their rows, or leave them out with --except 02
            code,population~01,1000~02,NA         | has no people for "02"
            code,population~1,1000~2,2000         | has lost its leading zeros
            code,population~01,1000~02,20~02,30   | line 4: "02" is also on an earlier line
            code,men,women~01,1,2~02,3,4          | choose with --population-column
            code,population~01,1000~02,many       | line 3: "many" is not a number
            """)
    void aTableThatDoesNotGiveEachLocationsPeopleIsRefused(String people, String cause) throws IOException {
        Invocation refused = each(COUNTS, people);

        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains(cause);
    }

    @Test
    void aLocationWithoutCountsIsNamedAndCanBeLeftOut() throws IOException {
        String counts = COUNTS + "~2025-01-04,03,NA";

        assertThat(each(counts, PEOPLE).err()).contains("for \"03\": every count is missing", "--except 03");
        assertThat(requests(each(counts, PEOPLE, "--except", "03"))).hasSize(2);
    }

    @Test
    void aFirstForecastUsesTheLastHalfYearUnlessToldWhereToBegin() throws IOException {
        Path year = table(IntStream.range(0, 52)
                .mapToObj(week -> LocalDate.of(2025, 1, 4).plusWeeks(week) + "," + week % 9)
                .collect(Collectors.joining("~", "date,n~", "")));
        JsonNode recent = requests(epistream("forecast", year, "--population", "1e6", "--print"))
                .get(0)
                .at("/study/observed");
        JsonNode all = requests(epistream("forecast", year, "--population", "1e6", "--print", "--from", "2024-01-01"))
                .get(0)
                .at("/study/observed");

        assertThat(recent.path("values"))
                .hasSize(26)
                .startsWith(all.path("values").get(26));
        assertThat(recent.path("firstDate").asText()).isEqualTo("2025-06-29");
        assertThat(all.path("values")).hasSize(52);
        assertThat(epistream("forecast", year).err()).contains("--population N");
    }

    @Test
    void manyLocationsGetARowEachAndOneWithTooFewCountsIsRejectedAlone() throws IOException {
        Path counts = table(
                Files.readString(EXAMPLE_HUB.resolve("invented-admissions.csv")) + "2025-11-22,<b>,4~2025-11-15,<b>,3");
        Path people = table(Files.readString(EXAMPLE_HUB.resolve("locations.csv")) + "<b>,,9000");
        Files.writeString(people, Files.readString(people).replace("Lakeland", "<i>Lake"));
        Path report = folder.resolve("report.html");
        Invocation run = epistream(
                "forecast",
                counts,
                "--each",
                "location",
                "--populations",
                people,
                "--report",
                report,
                "--set",
                "/study/backtest=false",
                "--set",
                "/study/runs=40");

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out())
                .contains("forecast-<b> (rejected", "at least 3 counts", "Forecasts for 4 locations")
                .containsOnlyOnce("Last count")
                .containsPattern("2025-11-29 .* 2025-12-20")
                .containsPattern("01 Northshore +99 ");
        assertThat(Files.readString(report))
                .contains("<a href=#full1>02 &lt;i&gt;Lake</a>", "<div id=full3><section><h2>forecast-12")
                .doesNotContain("<i>Lake", "forecast-<b>");
    }

    private Invocation each(String counts, String people, Object... more) throws IOException {
        return epistream(Stream.concat(
                        Stream.of(
                                "forecast",
                                table(counts),
                                "--each",
                                "place",
                                "--populations",
                                table(people),
                                "--print"),
                        Stream.of(more))
                .toArray());
    }

    /** A tilde stands for a line break. */
    private Path table(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "table", ".csv"), text.replace('~', '\n'));
    }

    private static List<JsonNode> requests(Invocation printed) {
        assertThat(printed.out()).as(printed.err()).isNotEmpty();
        return printed.out()
                .lines()
                .map(line -> Json.parse(line.getBytes(UTF_8)))
                .toList();
    }

    private static List<String> values(List<JsonNode> requests) {
        return requests.stream()
                .map(request -> request.at("/study/observed/values").toString())
                .toList();
    }
}

package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLE_HUB;
import static io.epistream.cli.Invocation.epistream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.cli.format.HubPrinter;
import io.epistream.cli.format.Origin;
import io.epistream.cli.hub.Hub;
import io.epistream.cli.hub.HubChoices;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts as the files of invented hubs, which differ from one another as real ones do. */
class HubTest {
    private static final Path HUB = EXAMPLE_HUB.resolve("tasks.json");
    private static final String TASK = "/rounds/0/model_tasks/0";
    /** Its counts end on Saturday 2025-11-22. */
    private static final String REQUEST = """
            {'id': 'a', 'model': 'seir', 'startDate': '2025-10-05', 'labels': {'location': '01'}, 'output': {'daily': 'none'},
             'signals': {'beds': {'of': 'newInfections', 'stay': 3}},
             'study': {'type': 'forecast', 'runs': 40, 'observed': {'firstDate': '2025-10-26', 'period': 7, 'values': [20, 31, 40, 62]}}}""";

    @TempDir
    Path folder;

    @Test
    void everyRowIsOneThatTheHubListsAndNoneIsLacking() throws IOException {
        Invocation export = epistream(
                "forecast",
                EXAMPLE_HUB.resolve("invented-admissions.csv"),
                "--each",
                "location",
                "--populations",
                EXAMPLE_HUB.resolve("locations.csv"),
                "--hub",
                HUB,
                "--set",
                "/study/runs=40");
        JsonNode task = Json.parse(Files.readAllBytes(HUB)).at(TASK);

        assertThat(export.out())
                .as(export.err())
                .startsWith(
                        "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n");
        for (CSVRecord row : export.csv()) {
            task.path("task_ids")
                    .forEachEntry((column, values) -> assertThat(listed(values)).contains(row.get(column)));
            assertThat(listed(task.at("/output_type/" + row.get("output_type") + "/output_type_id")))
                    .contains(row.get("output_type_id"));
            assertThat(LocalDate.of(2025, 11, 29).plusWeeks(Integer.parseInt(row.get("horizon"))))
                    .hasToString(row.get("target_end_date"));
        }
        // Three horizons of four locations, and the week that one of them has not reported.
        assertThat(export.csv().stream().map(row -> row.toList().subList(0, 7)))
                .doesNotHaveDuplicates()
                .hasSize((4 * 3 + 1) * 7);
        assertThat(export.csv())
                .filteredOn(row -> row.get("horizon").equals("-1"))
                .extracting(row -> row.get("location"))
                .containsOnly("07");
    }

    @Test
    void aStoredResultGivesItsOwnQuantilesAndAFileThatLacksOneIsNotWritten() throws IOException {
        byte[] request = REQUEST.replace('\'', '"').getBytes(UTF_8);
        List<String> notes = new ArrayList<>();
        Hub hub = new Hub("hub", Files.readAllBytes(HUB), new HubChoices(null, null, Map.of(), null, null));
        StringWriter half = new StringWriter();
        HubPrinter waiting = new HubPrinter(hub, half, notes::add);
        Results results =
                Invocation.answer(new String(waiting.prepare(request, new Origin(0, ""), Limits.DEFAULT), UTF_8));
        waiting.prepare(request, new Origin(1, ""), Limits.DEFAULT);
        waiting.print(results, new Origin(0, ""));
        waiting.finish();

        assertThat(half.toString()).isEmpty();
        assertThat(notes).containsExactly("the hub's file was not written, as it would lack 1 of its forecasts");

        StringWriter whole = new StringWriter();
        HubPrinter later = new HubPrinter(hub, whole, notes::add);
        later.print(results, new Origin(0, ""));
        later.finish();

        assertThat(new Invocation(0, whole.toString(), "").csv()).hasSize(21).allSatisfy(row -> {
            JsonNode period = results.summary().result().at("/forecast/newInfections/" + row.get("horizon"));
            assertThat(period.path("lastDate").asText()).isEqualTo(row.get("target_end_date"));
            assertThat(period.path("quantiles").path(row.get("output_type_id")).asDouble())
                    .isEqualTo(Double.parseDouble(row.get("value")));
        });
    }

    @Test
    void aHubWithOtherColumnsGetsThoseAndEachGroupItsOwnRows() throws IOException {
        Path hub = Invocation.file(folder, """
                {'rounds': [{'round_id_from_variable': true, 'round_id': 'origin_date', 'model_tasks': [{
                  'task_ids': {'origin_date': {'optional': ['2025-11-16', '2025-11-23']}, 'horizon': {'required': [1], 'optional': [0]},
                               'geo': {'optional': ['01', '02']}, 'age_group': {'required': ['all'], 'optional': ['young', 'old']}},
                  'output_type': {'quantile': {'output_type_id': {'required': [0.100, 0.9]}, 'value': {'type': 'integer'}},
                                  'median': {'output_type_id': {'required': ['NA']}}},
                  'target_metadata': [{'target_id': 'inc', 'target_keys': null, 'is_step_ahead': true, 'time_unit': 'week'}]}]}]}""");
        String old = "{'in': 'old', 'firstDate': '2025-10-26', 'period': 7, 'values': [5, 8, 9, 16]}";
        String byGroup = REQUEST.replace(
                "'signals'",
                "'structure': {'groups': [{'name': 'young', 'people': 750000}, {'name': 'old', 'people': 250000}]}, 'signals'");
        Path both =
                Invocation.file(folder, byGroup.replaceFirst("'observed': (.*?})", "'observed': [$1, " + old + "]"));
        Path oldAlone = Invocation.file(folder, byGroup.replaceFirst("'observed': .*?}", "'observed': " + old));
        Invocation export = epistream("run", both, "--hub", hub, "--horizon-zero=-1");

        assertThat(export.out().replaceAll(",\\d+\n", "\n")).as(export.err()).isEqualTo("""
                origin_date,horizon,geo,age_group,output_type,output_type_id,value
                2025-11-23,1,01,all,quantile,0.1
                2025-11-23,1,01,all,quantile,0.9
                2025-11-23,1,01,all,median,NA
                2025-11-23,1,01,old,quantile,0.1
                2025-11-23,1,01,old,quantile,0.9
                2025-11-23,1,01,old,median,NA
                """);
        assertThat(export.err()).contains("which end on 2025-11-29");
        assertThat(Double.parseDouble(export.csv().get(5).get("value")))
                .isLessThan(Double.parseDouble(export.csv().get(2).get("value")) / 2);
        assertThat(epistream("run", oldAlone, "--hub", hub, "--horizon-zero=-1").err())
                .contains("requires the age_group \"all\" beside");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                       |                    | 2025-11-29: horizons 0 to 2, which end on 2025-11-29 to 2025-12-13
            {}                                                       | --round=2025-12-06 | 2025-12-06: horizons -1 to 2, which end on 2025-11-29 to 2025-12-20
            {'horizon': {'required': [1, 2], 'optional': null}}      |                    | 2025-11-22: horizons 1 to 2, which end on 2025-11-29 to 2025-12-06
            {'reference_date': {'optional': ['2025-11-25', '2025-12-02']}, 'horizon': {'required': [1], 'optional': [0, 2]}} | --horizon-zero=-10 | 2025-12-02: horizons 1 to 2, which end on 2025-11-29 to 2025-12-06
            {'target_end_date': {'optional': ['2025-11-29', '2025-12-06']}} |             | 2025-11-29: horizons 0 to 1, which end on 2025-11-29 to 2025-12-06
            """)
    void theRoundAndItsHorizonsFollowFromTheHub(String taskIds, String flag, String round) throws IOException {
        Object[] arguments = Stream.concat(
                        Stream.of(
                                "forecast",
                                EXAMPLE_HUB.resolve("invented-admissions.csv"),
                                "--where",
                                "location=01",
                                "--population",
                                2e6,
                                "--task",
                                "location=01",
                                "--print",
                                "--hub",
                                hubWith("{'task_ids': " + taskIds + "}")),
                        Stream.ofNullable(flag))
                .toArray();

        assertThat(epistream(arguments).err()).contains("the hub gets \"wk inc hosp\" for the round of " + round);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --set=/labels/location=99                  | {} | the hub has no location "99"
            --set=/labels=null                         | {} | its location could be any of
            --task=age=5                               | {} | --task can't set "age"
            --round=2025-11-28                         | {} | none of the hub's rounds; the nearest are 2025-11-22 and 2025-11-29
            --round=2025-11-15                         | {} | past the round of 2025-11-15
            --round=2025-11-22                         | {} | requires horizon 0
            --set=/study/observed/firstDate=2026-01-04 | {} | no round in the week from 2026-02-01
            --set=/study/observed/firstDate=2025-10-27 | {} | its weeks end on a Sunday, and the hub's on a Saturday
            --set=/study/observed/period=1             | {} | counted by the week, and its counts cover 1 day each
            --set=/study/observed/field=beds           | {} | counts new cases, and beds is no flow
            --set=/study/observed/field=deaths         | {} | is no running total, and deaths is
            --set=/study/quantiles=[0.025,0.5,0.975]   | {} | lacks the hub's levels 0.1, 0.25, 0.75, 0.9;
            --set=/study/horizonDays=7                 | {} | make it 21
            --set=/study/observed/values=[1,2]         | {} | it is rejected
            --set=/study=null                          | {} | is not "forecast"
            --target=wk visits share                   | {} | a forecast gives counts of people
            --target=deaths                            | {} | the hub has no target "deaths"
            --format=csv                               | {} | leave out --format csv
            --threads=1 | {'output_type': {'sample': {'is_required': true}}}                               | requires the output type "sample"
            --threads=1 | {'task_ids': {'location': {'required': ['12']}}}                                 | requires the location "12"
            --threads=1 | {'task_ids': {'age': {'optional': ['young', 'old']}}}                            | --task age=VALUE
            --threads=1 | {'task_ids': {'reference_date': {'optional': ['2025-11-26']}}}                   | --horizon-zero=-4 where
            --threads=1 | {'task_ids': {'reference_date': {'optional': ['29/11/2025']}}}                   | "29/11/2025", which is not a date
            --threads=1 | {'target_metadata': [{'target_id': 'a', 'is_step_ahead': true, 'time_unit': 'week'}, {'target_id': 'b', 'is_step_ahead': true, 'time_unit': 'week'}]} | choose one with --target
            """)
    void whatDoesNotFitIsRefused(String flag, String patch, String cause) throws IOException {
        Invocation refused = epistream("run", Invocation.file(folder, REQUEST), "--hub", hubWith(patch), flag);

        assertThat(refused.err()).contains(cause).doesNotContain("the hub gets");
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.out()).isEmpty();
    }

    @Test
    void aDailyTargetCountsItsHorizonsInDaysFromTheRound() throws IOException {
        Path hub = hubWith("""
                {'task_ids': {'reference_date': {'optional': ['2025-10-27', '2025-11-03']}, 'target_end_date': null},
                 'target_metadata': [{'target_id': 'inc', 'is_step_ahead': true, 'time_unit': 'day'}]}""");
        Invocation export =
                epistream("run", Invocation.file(folder, REQUEST.replace("'period': 7", "'period': 1")), "--hub", hub);

        assertThat(export.err())
                .contains("round of 2025-11-03: horizons -1 to 2, which end on 2025-11-02 to 2025-11-05");
        assertThat(export.csv()).hasSize(4 * 7);
    }

    @Test
    void forecastsThatMakeNoOneFileAreRefused() throws IOException {
        Path request = Invocation.file(folder, REQUEST);
        Path later = Invocation.file(folder, REQUEST.replace("62]", "62, 70]").replace("'01'", "'02'"));

        assertThat(epistream("run", request, request, "--hub", HUB).err()).contains("more than one is for");
        assertThat(epistream("run", request, later, "--hub", HUB).err()).contains("a file is for one round");
    }

    @Test
    void withoutAHubAForecastHasTheUsualColumnsFromTheDayAfterItsLastValue() throws IOException {
        Path request = Invocation.file(
                folder,
                REQUEST.replace(
                        "62]}",
                        "62, null]}, 'horizonDays': 14, 'quantiles': [0.5], 'variants': {'shut': {'addInterventions': [{'from': 60, 'multiply': {'transmissionFactor': 0.5}}]}}"));
        Invocation export = epistream("run", request, "-f", "hubverse");

        assertThat(export.out().replaceAll(",[\\d.]+\n", "\n")).as(export.err()).isEqualTo("""
                origin_date,scenario_id,location,target,horizon,target_date,output_type,output_type_id,value
                2025-11-30,a,01,newInfections,1,2025-12-06,quantile,0.5
                2025-11-30,a,01,newInfections,2,2025-12-13,quantile,0.5
                2025-11-30,a/shut,01,newInfections,1,2025-12-06,quantile,0.5
                2025-11-30,a/shut,01,newInfections,2,2025-12-13,quantile,0.5
                """);
        assertThat(epistream("run", request, "-f", "hubverse", "--set", "/study/observed/period=1")
                        .err())
                .contains("quantiles of days can't be added up");
    }

    /** The example's hub, with a JSON Merge Patch on its first task. */
    private Path hubWith(String patch) throws IOException {
        JsonNode hub = Json.parse(Files.readAllBytes(HUB));
        ObjectNode patched = Json.mergePatch(
                hub.at(TASK), Json.parse(patch.replace('\'', '"').getBytes(UTF_8)));
        ((ObjectNode) hub.at(TASK)).setAll(patched);
        return Files.write(Files.createTempFile(folder, "tasks", ".json"), Json.bytes(hub));
    }

    private static Stream<String> listed(JsonNode values) {
        return values.valueStream().flatMap(JsonNode::valueStream).map(JsonNode::asText);
    }
}

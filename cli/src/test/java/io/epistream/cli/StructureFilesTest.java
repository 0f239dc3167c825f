package io.epistream.cli;

import static io.epistream.cli.Invocation.epistream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables here, a slash ends a line. */
class StructureFilesTest {
    private static final String GROUPS = "age,people/young,200/old,800";
    private static final String REGIONS = "state,code,population/North,01,400/South,02,600/Isles,10,50";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "7,1.5/0.25,2",
                "7.000000000000000000e+00 1.500000000000000000e+00/2.500000000000000000e-01 2.000000000000000000e+00",
                "7;1,5/0,25;2",
                "young,old/7,1.5/0.25,2",
                "young,7,1.5/old,0.25,2",
                ",young,old/young,7,1.5/old,0.25,2",
                "Contacts a day/age,old,young/young,1.5,7/old,2,0.25/Source: a survey",
                "old,young/2,0.25/1.5,7",
                "\"young\" \"old\"/\"young\" 7 1.5/\"old\" 0.25 2",
                "\"\",\"V1\",\"V2\"/\"1\",7,1.5/\"2\",0.25,2",
                ",0,1/0,7,1.5/1,0.25,2",
                "0,1/7,1.5/0.25,2"
            })
    void aContactMatrixIsTheSameHoweverItWasSaved(String matrix) throws IOException {
        assertThat(built("--groups", table(GROUPS), "--contacts", table(matrix)).path("contacts"))
                .hasToString("[[7,1.5],[0.25,2]]");
    }

    @Test
    void layersAreNamedAndWeighed() throws IOException {
        JsonNode structure = built(
                "--groups",
                table("0.000,200.000/1.000,800.000"),
                "--decimal-mark",
                "point",
                "--group-names",
                "0-19,20+",
                "--contacts",
                "home=" + table("1,2/0.5,4"),
                "--contacts",
                "school=" + table("0.1,0/0,0"),
                "--weight",
                "school=3");
        assertThat(structure).isEqualTo(json("""
                {'groups': [{'name': '0-19', 'people': 200}, {'name': '20+', 'people': 800}],
                 'contacts': {'home': [[1, 2], [0.5, 4]], 'school': [[0.3, 0], [0, 0]]}}"""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0,12,0/3,0,0/0,5,0",
                ",North,South,Isles/North,,12,0/South,3,-,0/Isles,0,5,",
                ",10,02,01/01,0,12,388/02,0,597,3/10,45,5,0",
                "ori,dest,amount/01,02,12/02,01,3/10,02,5/10,10,45",
                "people,work,home/12,South,North/3,North,South/5,South,Isles",
                "North,South,12/South,North,3/Isles,South,5",
                "from,to,people/01,02,12/02,01,3/10,02,5/Total,,20",
                "01,02,12/02,01,3/10,02,5"
            })
    void commutersAreTheSameAsAMatrixOrAListAndByNameOrCode(String commuters) throws IOException {
        assertThat(built("--regions", table(REGIONS), "--commuters", table(commuters))
                        .path("commuters"))
                .hasToString("[[0,12,0],[3,0,0],[0,5,0]]");
    }

    @Test
    void codesKeepTheirZerosAndFewLinksStayAList() throws IOException {
        String regions = IntStream.range(1, 10).mapToObj(i -> "00" + i + ",100").collect(Collectors.joining("/"));
        JsonNode structure = built("--regions", table(regions), "--commuters", table("from,to,n/001,009,7"));
        assertThat(structure.path("regions")).hasSize(9);
        assertThat(structure.path("commuters")).isEqualTo(json("[{'from': '001', 'to': '009', 'people': 7}]"));
        assertThat(built("--regions", table(REGIONS), "--region-column", "code").findValuesAsText("name"))
                .containsExactly("01", "02", "10");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "region,young,old/01,100,300/02,1100,500",
                "young,old,region/100,300,01/1100,500,02",
                "region;young;old;Total/01;100;300;400/02;1.100;500;1.600/Total;1.200;800;2.000",
                "age group,01,02/young,100,1100/old,300,500",
                "year,region,age,population/2020,01,young,100/2020,02,old,500/2020,01,old,300/2020,02,young,1100/2020,01,all,400"
            })
    void peopleByBothComeWideOrLong(String people) throws IOException {
        JsonNode structure = built("--people", table(people));
        assertThat(structure.path("regions"))
                .isEqualTo(json("[{'name': '01', 'people': [100, 300]}, {'name': '02', 'people': [1100, 500]}]"));
        assertThat(structure.path("groups"))
                .isEqualTo(json("[{'name': 'young', 'people': 1200}, {'name': 'old', 'people': 800}]"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --contacts  | 1,2,3/4,5,6/7,8,9           | line 3: the matrix has 3 rows, but there are 2 groups
            --contacts  | 1,2/3,4,5                   | line 2: it has 3 columns, but there are 2 groups
            --contacts  | 1,2/3                       | line 2: it has 1 columns
            --contacts  | 1,2/3,NA                    | line 2: "NA" is not a number
            --contacts  | 1,-2/3,4                    | line 1: "-2" is negative
            --contacts  | young,adult/1,2/3,4         | line 1: "adult" is none of the 2 groups
            --contacts  | ,old,old/young,1,2/old,3,4  | line 1: "old" stands twice
            --commuters | from,to,n/01,02,1/10,2,5    | line 3: "2" is none of the 3 regions
            --commuters | from,to,n/1,2,5             | one of them is "01", so a file has lost its leading zeros
            --commuters | from,to,n/01,02,1/01,02,5   | line 3: the link from "01" to "02" is also on line 2
            --commuters | from,to,n/10,01,30/10,02,30 | line 3: 60 people leave "Isles" by this line, but it has only 50
            --commuters | 0,0,0/0,0,0/30,30,0         | line 3: 60 people leave "Isles"
            --regions   | name,people/a,1/b,2/a,3     | line 4: "a" is also on line 2
            --regions   | name,people/a,1/b,          | line 3: a number is missing
            --regions   | name,people/a,1/b,2,000     | line 3: it has 3 cells, but line 1 has 2
            --regions   | name,y2019,y2020/a,1,2/b,3,4 | line 1: the people could be in any of
            --regions   | name,people/a,1/b,2/Total,9 | line 4: the total is 9, but its parts add up to 3
            --people    | region,age,people/a,young,1/a,old,2/b,old,3 | line 4: "b" has no row for the group "young"
            """)
    void aMismatchNamesTheFileTheLineAndTheCause(String flag, String text, String fault) throws IOException {
        Path file = table(text);
        Invocation refused = switch (flag) {
            case "--contacts" -> print("{}", "--groups", table(GROUPS), flag, file);
            case "--commuters" -> print("{}", "--regions", table(REGIONS), flag, file);
            default -> print("{}", flag, file);
        };
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains(file + ": line ", fault);
        assertThat(refused.out()).isEmpty();
    }

    @Test
    void theRequestsOwnMatrixIsNeverPassedToOtherGroups() throws IOException {
        String request = """
                {'structure': {'groups': [{'name': 'old', 'people': 1}, {'name': 'young', 'people': 1}],
                               'contacts': [[1, 2], [3, 4]]}}""";
        assertThat(print(request, "--groups", table(GROUPS)).err()).contains("in the order of its own groups");
        assertThat(print(request, "--contacts", table("young,old/7,1/0.25,2")).out())
                .contains("[[2,0.25],[1,7]]");
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1250, Wrocław, true",
        "windows-1251, Казань, true",
        "GBK, 北京, true",
        "x-windows-949, 서울, true",
        "windows-1252, Conceição d’Água, false"
    })
    void aNameThatTheGuessedCodePageGarblesIsWarnedOf(String encoding, String name, boolean isGarbled)
            throws IOException {
        Path file = Files.write(
                folder.resolve("regions.csv"), ("region,people\nNorth,5\n" + name + ",7\n").getBytes(encoding));

        assertThat(print("{}", "--regions", file).err().contains("warning: line 3"))
                .isEqualTo(isGarbled);
        Invocation told = print("{}", "--regions", file, "--encoding", encoding);
        assertThat(json(told.out()).findValuesAsText("name")).containsExactly("North", name);
        assertThat(told.err()).doesNotContain("garbled");
    }

    private JsonNode built(Object... flags) throws IOException {
        Invocation printed = print("{'model': 'seir'}", flags);
        assertThat(printed.out()).as(printed.err()).hasLineCount(1);
        return json(printed.out()).path("structure");
    }

    private Invocation print(String request, Object... flags) throws IOException {
        return epistream(
                Stream.concat(Stream.of("validate", "--print", Invocation.file(folder, request)), Stream.of(flags))
                        .toArray());
    }

    private Path table(String lines) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "table", ".csv"), lines.replace('/', '\n'));
    }

    private static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"').getBytes(UTF_8));
    }
}

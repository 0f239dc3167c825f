package io.epistream.protocol.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.json.Json;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestReaderTest {
    private static final String CLEAN =
            "{'id':'a','startDate':'2021-01-05','days':5,'parameters':{'symptomaticRate':0.8},'options':{'extinction':'none'}}";

    private static Reading read(byte[] value) {
        return new RequestReader(Limits.DEFAULT).read("3-17", null, value);
    }

    private static Reading read(String json) {
        return read(json.replace('\'', '"').getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFF" + CLEAN,
                "// why\n{'id':'a', /* so */ 'startDate':'2021-01-05','days':5,'parameters':{'symptomaticRate':0.8,},'options':{'extinction':'none'},}",
                "{'ID':'a','start_date':'2021/1/5','Days':5.0,'Parameters':{'symptomatic-rate':'80%'},'options':{'Extinction':'NONE'}}",
                "{'id':'a','start date':'2021-01-05T00:00:00Z','days':'5','parameters':{'syr':'0.8','lp':null},'options':{'extinction':'none'},'study':null}"
            })
    void anotherSpellingReadsAsTheCleanForm(String spelling) {
        assertThat(read(spelling).request().echo())
                .isEqualTo(read(CLEAN).request().echo());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "UTF-32"})
    void anyUnicodeEncodingReadsAsUtf8Does(String encoding) {
        byte[] bytes = CLEAN.replace('\'', '"').getBytes(Charset.forName(encoding));
        assertThat(read(bytes).request().echo()).isEqualTo(read(CLEAN).request().echo());
    }

    /** Among the ids are those whose bytes are a brace, or look like the start of UTF-32. */
    @ParameterizedTest
    @ValueSource(ints = {1, 123, 256, 0x7B00, 0xFEFF, 100_001, Integer.MAX_VALUE})
    void jsonInASchemaRegistryFrameReadsAsItDoesBare(int schema) {
        assertThat(read(framed(schema, CLEAN.replace('\'', '"').getBytes(UTF_8)))
                        .request()
                        .echo())
                .isEqualTo(read(CLEAN).request().echo());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 123, 256, 100_001})
    void avroAndProtobufAreRejectedByName(int schema) {
        for (byte[] payload : List.of(new byte[] {2, 'a', 10}, new byte[] {0, 10, 1, 'a', 16, 5})) {
            assertThat(read(framed(schema, payload)).problems())
                    .singleElement()
                    .asString()
                    .contains("Avro or Protobuf", "(schema " + schema + ")");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16BE", "UTF-32BE", "X-UTF-32BE-BOM"})
    void textThatStartsWithAZeroByteIsNoFrame(String encoding) {
        for (String text : List.of("{}", " {}", "  {}", "\n\t {}")) {
            assertThat(read(text.getBytes(Charset.forName(encoding))).problems())
                    .isEmpty();
        }
    }

    @Test
    void theStartOfALargerValueIsRejectedEvenIfItIsARequest() {
        Reading cut = new RequestReader(Limits.DEFAULT).read("3-17", null, "{\"id\":\"a\"}".getBytes(UTF_8), 2_000_000);
        assertThat(cut.id()).isEqualTo("a");
        assertThat(cut.problems()).singleElement().asString().contains("2,000,000 bytes");
    }

    private static byte[] framed(int schema, byte[] payload) {
        return ByteBuffer.allocate(5 + payload.length)
                .put((byte) 0)
                .putInt(schema)
                .put(payload)
                .array();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'parameters':{'populaton':5}} | /parameters/populaton | unknownKey | did you mean "population"
            {'days':5,'days':6} | /days | duplicateKey | twice
            {'parameters':{'syr':1,'symptomaticRate':1}} | /parameters/symptomaticRate | duplicateKey | "syr"
            {'parameters':{'population':'1,000'}} | /parameters/population | ambiguous | 1000 or 1
            {'startDate':'01/02/2021'} | /startDate | ambiguous | 2021-02-01 or 2021-01-02
            {'startDate':'2021-02-30'} | /startDate | wrongType | a real date
            {'parameters':{'symptomaticRate':1.2}} | /parameters/symptomaticRate | outOfRange | from 0 to 1
            {'parameters':{'population':1e999}} | /parameters/population | outOfRange | must be
            {'days':2.5} | /days | outOfRange | whole
            {'days':100001} | /days | limit | 100,000
            {'version':2} | /version | outOfRange | version 1
            {'model':'sir'} | /model | unknownValue | sirvvd
            {} x | `` | syntax | after the JSON value
            {'days': | `` | syntax | line 1
            [1] | `` | wrongType | one JSON object
            {'parameters':{'latentPeriod':20}} | /parameters/latentPeriod | conflict | at least latentPeriod
            {'parameters':{'population':10,'initialInfected':11}} | /parameters/initialInfected | outOfRange | at most the population
            {'parameters':{'v':[{'from':5,'value':0.2},{'from':9,'value':0.1}]}} | /parameters/vaccinationCoverage | conflict | day 9
            {'parameters':{'b':0.1,'dvi':30}} | /parameters/breakthroughShare | conflict | vaccineImmunityDays
            {'parameters':{'T':[{'from':1,'to':9,'value':1},{'on':9,'value':2}]}} | /parameters/dailyTests/1 | conflict | overlaps
            {'parameters':{'T':[{'value':1},{'from':1,'value':2}]}} | /parameters/dailyTests/1 | conflict | level
            {'parameters':{'T':[{'from':'2021-01-01','value':1}]}} | /parameters/dailyTests/0/from | missing | startDate
            {'model':'sirvvd'} | /parameters/infectivity | missing | reproductionNumber
            {'model':'sirvvd','parameters':{'beta':0.3}} | /parameters/infectivity | outOfRange | divide
            {'interventions':[{'multiply':{'icf':-0.2}}]} | /interventions/0/multiply/transmissionFactor | outOfRange | larger than 100%
            {'interventions':[{'set':{'latentPeriod':3}}]} | /interventions/0/set/latentPeriod | conflict | period
            {'study':{'type':'sweep','axes':[{'path':'nothing','values':[1]}]}} | /study/axes/0/path | unknownPath | names nothing
            {'study':{'type':'sweep','axes':[{'path':'lp','values':[]}]}} | /study/axes/0/values | missing | empty
            {'study':{'type':'sweep','axes':[{'path':'lp','from':1,'to':5,'step':0}]}} | /study/axes/0/step | outOfRange | step of 0
            {'study':{'type':'ensemble','vary':[{'path':'pfc','min':1,'max':2}]}} | /days | missing | needs "days"
            """)
    void aFaultIsNamedWithItsPathAndCause(String json, String path, String code, String cause) {
        assertThat(read(json).problems()).singleElement().satisfies(problem -> {
            assertThat(problem.path()).isEqualTo(path);
            assertThat(problem.code()).isEqualTo(code);
            assertThat(problem.message()).contains(cause);
        });
    }

    @Test
    void oneRejectionListsEveryFaultAndKeepsTheIdAndLabels() {
        Reading reading = read("{'id':'a','labels':{'team':'x'},'dys':1,'parameters':{'syr':7,'lp':20}}");
        assertThat(reading.problems())
                .extracting(Problem::path)
                .containsExactlyInAnyOrder("/dys", "/parameters/symptomaticRate", "/parameters/latentPeriod");
        assertThat(reading.id()).isEqualTo("a");
        assertThat(reading.labels().path("team").asText()).isEqualTo("x");
    }

    @Test
    void theIdIsTheRequestsThenTheKeyThenTheRef() {
        RequestReader reader = new RequestReader(Limits.DEFAULT);
        byte[] key = "key".getBytes(UTF_8);
        assertThat(reader.read("3-17", key, "{\"id\":\"own\", broken".getBytes(UTF_8))
                        .id())
                .isEqualTo("own");
        assertThat(reader.read("3-17", key, "{}".getBytes(UTF_8)).id()).isEqualTo("key");
        assertThat(reader.read("3-17", new byte[] {-1, -2}, null).id()).isEqualTo("3-17");
    }

    @Test
    void sizeAndNestingAreLimited() {
        assertThat(read("{" + " ".repeat(256 * 1024 - 2) + "}").problems()).isEmpty();
        assertThat(read("{" + " ".repeat(256 * 1024 - 1) + "}").problems())
                .extracting(Problem::code)
                .containsExactly("limit");
        assertThat(read("[".repeat(200_000)).problems())
                .extracting(Problem::code)
                .containsExactly("limit");
    }

    @Test
    void theEchoReadsAsItself() {
        JsonNode echo = read(CLEAN).request().echo();
        assertThat(read(Json.bytes(echo)).request().echo()).isEqualTo(echo);
    }
}

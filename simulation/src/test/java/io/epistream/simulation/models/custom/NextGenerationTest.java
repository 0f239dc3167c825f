package io.epistream.simulation.models.custom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.Requests;
import io.epistream.simulation.run.Simulator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NextGenerationTest {
    private static double[] daily(JsonNode request) {
        ObjectNode brief = request.<ObjectNode>deepCopy().put("days", 80).without(List.of("study", "output"));
        Scenario scenario = new RequestReader(Limits.DEFAULT)
                .read("0-0", null, Json.bytes(brief))
                .request()
                .scenario();
        double[] numbers = new double[80];
        Simulator.run(scenario, (day, row) -> numbers[day - 1] = row.reproductionNumber(), () -> {});
        return numbers;
    }

    private static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"').getBytes(UTF_8));
    }

    @Test
    void seirHasItsBasicNumberTimesTheSusceptibleShare() {
        JsonNode request = json(
                "{'model':'seir','days':80,'parameters':{'initialInfected':5000,'vaccinationRate':0.003,'waningRate':0.01,'transmissionFactor':[{'from':40,'value':0.7}]}}");
        double[] susceptible = Requests.column(Requests.run(request), "susceptible");
        assertThat(daily(request))
                .containsExactly(
                        IntStream.range(0, 80)
                                .mapToDouble(i -> 2 * (i < 39 ? 1 : 0.7) * susceptible[i] / 1e6)
                                .toArray(),
                        within(1e-5));
    }

    @Test
    void leakyVaccinesCountAsInTheBuiltInModel() {
        ObjectNode defined = Requests.example("sirvvd-defined");
        ObjectNode builtIn = Json.object().put("model", "sirvvd");
        builtIn.set(
                "parameters",
                json(
                        "{'beta':3e-7,'gamma':0.13,'alpha1':0.01,'alpha2':0.03,'sigma1':0.4,'sigma2':0.9,'population':1e6,'initialInfected':100}"));
        defined.set("parameters", builtIn.path("parameters"));
        assertThat(daily(defined)).containsExactly(daily(builtIn), within(1e-4));
    }

    @Test
    void aStructureStartsAtItsBasicNumber() {
        JsonNode request = json(
                "{'model':'seir','days':80,'structure':{'groups':[{'name':'young','people':3e8},{'name':'old','people':7e8}],'contacts':[[9,7],[3,5]]},'parameters':{'transmissionFactor':{'old':0.5}}}");
        assertThat(daily(request)[0])
                .isCloseTo(Requests.number(Requests.run(request), "basicReproductionNumber"), within(1e-5));
    }
}

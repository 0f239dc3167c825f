package io.epistream.protocol.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentDefinitionsTest {
    private static final String COMPARTMENTS = "'susceptible':'population - 1','infected':1";

    private final RecentDefinitions definitions = new RecentDefinitions();
    private final Faults faults = new Faults();

    private ModelSpec read(String parameters, String compartments) {
        String definition = """
                {'parameters':{%s},'compartments':{%s},
                 'flows':[{'name':'newInfections','from':'susceptible','to':'infected','rate':'beta * met(infected)'}]}""".formatted(parameters, compartments);
        return definitions.read(Json.parse(definition.replace('\'', '"').getBytes(UTF_8)), faults);
    }

    @Test
    void theSameDefinitionIsReadOnce() {
        assertThat(read("'beta':0.5", COMPARTMENTS)).isNotNull().isSameAs(read("'beta': 0.5", COMPARTMENTS));
    }

    @Test
    void theLeastChangeMakesAnotherModel() {
        read("'beta':0.5", COMPARTMENTS);
        assertThat(read("'beta':0.5000000000000001", COMPARTMENTS)
                        .parameter("beta")
                        .byDefault())
                .isEqualTo(Math.nextUp(0.5));
        assertThat(read("'beta':0.5", "'infected':1,'susceptible':'population - 1'")
                        .fields())
                .extracting(Field::key)
                .startsWith("infected", "susceptible");
    }

    @Test
    void aFaultIsReportedEveryTime() {
        assertThat(read("'bata':0.5", COMPARTMENTS)).isNull();
        int once = faults.count();
        assertThat(read("'bata':0.5", COMPARTMENTS)).isNull();
        assertThat(faults.count()).isPositive().isEqualTo(2 * once);
    }

    @Test
    void anOldOneIsLetGo() {
        ModelSpec first = read("'beta':0.5", COMPARTMENTS);
        for (int other = 1; other <= RecentDefinitions.MOST_KEPT; other++) {
            read("'beta':" + other, COMPARTMENTS);
        }
        assertThat(read("'beta':0.5", COMPARTMENTS)).isNotSameAs(first);
    }

    @Test
    void aLargeOneIsNotKept() {
        String many = IntStream.range(0, RecentDefinitions.MOST_BYTES / 25)
                .mapToObj(",'oneOfVeryManyParameters%d':1"::formatted)
                .collect(Collectors.joining("", "'beta':0.5", ""));
        assertThat(read(many, COMPARTMENTS)).isNotNull().isNotSameAs(read(many, COMPARTMENTS));
    }
}

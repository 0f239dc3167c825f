package io.epistream.simulation.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epistream.protocol.Results;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.model.Measure;
import io.epistream.simulation.Histories;
import io.epistream.simulation.Requests;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.Simulator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs of a definition with a structure and without {@code days}. */
class StrataEndingTest {
    private static final String EMPTY_AND_TINY = Towns.STRUCTURE
            .replace("[10000,50000]", "[0,50000]},{'name':'islet','people':3")
            .replace("[[0,900],[300,0]]", "[[0,900,0],[300,0,0],[1,0,0]]");

    private static String request(String keys) {
        return "{'model':'seir','output':{'daily':'none'}," + EMPTY_AND_TINY + "," + keys + "}";
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'parameters':{'initialInfected':{'north':10},'fatalityRate':{'old':0.1}}",
                "'parameters':{'initialInfected':10,'vaccinationRate':{'old':0.01}},'interventions':[{'each':'region','when':{'field':'infected','above':500},'set':{'schoolContacts':0}}]"
            })
    void anOutbreakThatIsOverIsNotFollowedForACentury(String keys) {
        // A run stops for a checkpoint every so many days and steps.
        int[] open = {0};
        int[] century = {0};
        Outcome outcome =
                Simulator.run(Histories.draftOf(request(keys)).bind(new Faults()), DayListener.NONE, () -> open[0]++);
        Outcome longer = Simulator.run(
                Histories.draftOf(request("'days':36500," + keys)).bind(new Faults()),
                DayListener.NONE,
                () -> century[0]++);

        assertThat(open[0]).isLessThan(century[0] / 5);
        assertThat(outcome.get(Measure.TOTAL_INFECTIONS)).isCloseTo(longer.get(Measure.TOTAL_INFECTIONS), within(1.0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'parameters':{'initialInfected':10,'schoolContacts':[{'to':300,'value':0}],'homeContacts':[{'to':300,'value':0.5}]}",
                "'parameters':{'initialInfected':{'north':10},'transmissionFactor':{'north':0.1,'*':2},'commutingFactor':[{'to':40,'value':0}]}",
                "'parameters':{'initialInfected':{'north':10},'transmissionFactor':{'north':0.1,'*':2},'commutingFactor':{'south':1e-6,'*':0}}",
                "'parameters':{'initialInfected':10,'reproductionNumber':4,'waningRate':0.0005}"
            })
    void aTroughIsNotTakenForTheEnd(String keys) {
        Results open = Requests.run(request(keys));

        assertThat(Requests.warnings(open)).contains("regrows");
        assertThat(Requests.number(open, "totalInfections"))
                .isGreaterThan(10_000)
                .isCloseTo(
                        Requests.number(Requests.run(request("'days':36500," + keys)), "totalInfections"), within(1.0));
    }
}

package io.epistream.simulation.run;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterventionsTest {
    private static Results with(String interventions) {
        return run("{'days':600,'startDate':'2021-01-01','output':{'decimals':'full'},'interventions':[" + interventions
                + "]}");
    }

    private static double[] scheduled(String parameters) {
        return column(run("{'days':600,'output':{'decimals':'full'},'parameters':{" + parameters + "}}"), "infected");
    }

    private static Set<Integer> activeDays(Results results) {
        return results.summary()
                .outcome()
                .at("/interventions/x")
                .valueStream()
                .flatMap(span -> IntStream.rangeClosed(
                                span.path("from").asInt(), span.path("to").asInt())
                        .boxed())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Test
    void overlappingCutsMultiply() {
        assertThat(column(
                        with(
                                "{'from':30,'to':90,'multiply':{'icf':0.5}},{'from':60,'to':'2021-04-10','multiply':{'icf':0.75}}"),
                        "infected"))
                .isEqualTo(
                        scheduled(
                                "'icf':[{'from':30,'to':59,'value':0.5},{'from':60,'to':90,'value':0.375},{'from':91,'to':100,'value':0.75}]"));
    }

    @Test
    void factorsFollowTheLastSetAndAreClamped() {
        assertThat(column(
                        with("{'multiply':{'pfc':0.5,'syr':3}},{'set':{'pfc':9,'syr':0.5}},{'set':{'pfc':3}}"),
                        "infected"))
                .isEqualTo(scheduled("'pfc':1.5"));
    }

    @Test
    void anEventBeforeTheStartMovesNothing() {
        assertThat(column(with("{'from':'2020-03-01','to':'2020-12-31','multiply':{'icf':0}}"), "infected"))
                .isEqualTo(scheduled(""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'interventions':[{'multiply':{'icf':0}}]",
                "'model':'sirvvd','parameters':{'r':3},'interventions':[{'multiply':{'r':0}}]"
            })
    void aTotalCutFromDayOneStopsAllSpread(String request) {
        assertThat(number(run("{" + request + "}"), "totalInfections")).isEqualTo(1);
    }

    @Test
    void aTriggeredMeasureIsOnExactlyTheDaysAfterItsConditionHolds() {
        Results results = with("{'name':'x','when':{'field':'infected','above':500},'multiply':{'icf':0.6}}");
        double[] infected = column(results, "infected");
        assertThat(results.summary().outcome().at("/interventions/x").size()).isGreaterThan(2);
        assertThat(activeDays(results))
                .containsExactlyElementsOf(IntStream.rangeClosed(2, 600)
                        .filter(day -> infected[day - 2] > 500)
                        .boxed()
                        .toList());
    }

    @Test
    void aMeasureThatRenewsHasNoGap() {
        Results results = with(
                "{'name':'x','to':300,'when':{'field':'cumulativeInfections','above':100},'until':{'field':'infected','above':0},"
                        + "'delayDays':3,'minDays':7,'multiply':{'icf':0.9}}");
        int met = results.days()
                .filter(day -> day.get("cumulativeInfections") > 100)
                .findFirst()
                .orElseThrow()
                .day();
        assertThat(activeDays(results))
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(met + 1 + 3, 300).boxed().toList());
    }

    @Test
    void aMeasureLastsItsLeastDaysAndThenUntilItsEndIsMet() {
        Results results = with(
                "{'name':'x','when':{'field':'infected','above':500},'until':{'field':'infected','below':100},'minDays':5,'multiply':{'icf':0.5}}");
        double[] infected = column(results, "infected");
        int last = results.summary().outcome().at("/interventions/x/0/to").asInt();
        assertThat(infected[last - 1]).isLessThan(100);
        assertThat(infected[last - 2]).isGreaterThan(100);
        JsonNode span = with("{'name':'x','when':{'field':'infected','above':500},'minDays':40,'multiply':{'icf':0.5}}")
                .summary()
                .outcome()
                .at("/interventions/x/0");
        assertThat(span.path("to").asInt() - span.path("from").asInt() + 1).isEqualTo(40);
    }

    @Test
    void sirvvdFollowsAnInterventionAsItDoesASchedule() {
        String request = "{'model':'sirvvd','days':200,'output':{'decimals':'full'},'parameters':{'r':2.5%s}%s}";
        assertThat(column(
                        run(request.formatted(
                                "", ",'interventions':[{'from':40,'to':70,'multiply':{'infectivityFactor':0.3}}]")),
                        "infected"))
                .containsExactly(
                        column(
                                run(request.formatted(",'infectivityFactor':[{'from':40,'to':70,'value':0.3}]", "")),
                                "infected"),
                        within(1e-3));
    }
}

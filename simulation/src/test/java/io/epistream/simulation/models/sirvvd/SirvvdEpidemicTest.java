package io.epistream.simulation.models.sirvvd;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.simulation.Requests;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SirvvdEpidemicTest {
    private static final String CHECK =
            "{'model':'sirvvd','days':10,'parameters':{'N':2e6,'initialInfected':1000,'initialInfectedDose1':1000,"
                    + "'initialInfectedDose2':1000,'sigma1':0.5,'sigma2':0.9,'gamma':%s,'beta':%s,'initialDose1':%s,'initialDose2':%s}}";

    @Test
    void japanNeedsThePapersSecondDoses() {
        Results results = run(Requests.example("papers/japan-target-rate"));
        assertThat(number(results, "targetDose2") / 1e6).isCloseTo(75.54, within(0.005));
        assertThat(number(results, "targetDose2Rate")).isCloseTo(0.6295, within(0.00005));
    }

    @ParameterizedTest
    @CsvSource({
        "0.05,1e-7,0,true",
        "0.05,2e-7,0,true",
        "0.1,1e-7,0,true",
        "0.1,2e-7,0,true",
        "0.1,1e-7,1e6,true",
        "0.05,1e-7,1e6,false",
        "0.05,2e-7,1e6,false",
        "0.1,2e-7,1e6,false"
    })
    void theTargetHoldsInfectionsLevel(double gamma, double beta, double dose1, boolean hasEnoughPeople) {
        double target = number(run(CHECK.formatted(gamma, beta, dose1, 0)), "targetDose2");
        if (!hasEnoughPeople) {
            assertThat(Requests.errors(CHECK.formatted(gamma, beta, dose1, target)))
                    .singleElement()
                    .asString()
                    .contains("more than the population");
            return;
        }
        DoubleUnaryOperator growth =
                dose2 -> column(run(CHECK.formatted(gamma, beta, dose1, dose2)), "infected")[9] / 3000;
        assertThat(growth.applyAsDouble(target)).isCloseTo(1, within(0.003));
        assertThat(growth.applyAsDouble(target * 1.02)).isLessThan(1);
        assertThat(growth.applyAsDouble(target * 0.98)).isGreaterThan(1);
    }

    @ParameterizedTest
    @CsvSource({"0.9,0.88,notNeeded", "2,0.88,reachable", "9,0.88,unreachable", "2,0,unreachable"})
    void theVerdictFollowsTheSpreadAndTheVaccine(double r, double sigma2, String verdict) {
        JsonNode outcome = run("{'model':'sirvvd','days':1,'parameters':{'r':%s,'sigma2':%s}}".formatted(r, sigma2))
                .summary()
                .outcome();
        assertThat(outcome.path("vaccinationVerdict").asText()).isEqualTo(verdict);
        assertThat(outcome.path("targetDose2").isNull()).isEqualTo(sigma2 == 0);
    }

    @Test
    void theClosedFormHoldsWhileInfectionsAreFewAndIsNullPastThePopulation() {
        Results results =
                run("{'model':'sirvvd','days':400,'parameters':{'N':1e11,'r':3,'initialDose1':2e10,'initialDose2':3e10,"
                        + "'initialInfected':5,'initialInfectedDose2':9},'output':{'fields':'all','decimals':'full'}}");
        for (String group : List.of("Infected", "InfectedUnvaccinated", "InfectedDose1", "InfectedDose2")) {
            double[] closed = column(results, "closedForm" + group);
            assertThat(column(results, "i" + group.substring(1))[29]).isCloseTo(closed[29], withinPercentage(1e-4));
            assertThat(closed[399]).isNaN();
        }
    }

    @Test
    void anOutbreakComesBackExactlyFromTheDeepestTrough() {
        // I falls by e^-100 without spread, and then grows by as much.
        double[] infected = column(
                run("{'model':'sirvvd','days':200,'parameters':{'N':1e11,'gamma':1,"
                        + "'r':[{'value':0},{'from':101,'value':2}]},'output':{'decimals':'full'}}"),
                "infected");
        assertThat(infected[199]).isCloseTo(1, within(1e-6));
    }

    @Test
    void theStiffestRequestIsAnswered() {
        Results results = run(
                "{'model':'sirvvd','days':3000,'parameters':{'N':1e11,'beta':1e-9,'gamma':10,'alpha1':10,'alpha2':10,"
                        + "'theta0':10,'theta1':10,'theta2':10},'output':{'daily':'none'}}");
        assertThat(number(results, "daysSimulated")).isEqualTo(3000);
    }
}

package io.epistream.simulation.studies;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Summary;
import io.epistream.protocol.study.StudyTypes;
import io.epistream.simulation.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultRecordsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "sweep",
                "compare",
                "papers/immunity-threshold",
                "papers/vaccination-plan",
                "ensemble",
                "sensitivity",
                "fit",
                "forecast"
            })
    void aResultIsReadBackWhole(String example) {
        Summary summary = Requests.run(Requests.example(example)).summary();
        assertThat(StudyTypes.resultOf(summary).toJson().toString())
                .isEqualTo(summary.result().toString());
    }

    @Test
    void aDateIsAbsentWithoutAStartDateAndNullWithoutItsDay() {
        String plan = "{%s'days':3,'parameters':{'initialInfected':9},'study':{'type':'vaccinationPlan'}}";
        assertThat(Requests.run(plan.formatted("")).summary().result().toString())
                .contains("\"stopDay\":null,\"unvaccinated\"");
        assertThat(Requests.run(plan.formatted("'startDate':'2021-01-01',"))
                        .summary()
                        .result()
                        .toString())
                .contains("\"stopDay\":null,\"stopDate\":null,");
    }
}

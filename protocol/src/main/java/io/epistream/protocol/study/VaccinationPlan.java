package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.result.PlanResult;
import java.util.List;

/** Ohmori's rule for when vaccination can stop, and what stopping then would cost. */
public record VaccinationPlan() implements Study {
    static final StudyType TYPE = new StudyType(
            "vaccinationPlan",
            "Finds the day on which vaccination can stop, by the 2024 paper's rule (flexible model only)",
            true,
            model -> List.of(),
            VaccinationPlan::bind,
            PlanResult.class);

    private static VaccinationPlan bind(JsonNode study, StudyContext context) {
        if (!context.draft().model().name().equals(Flexible.SPEC.name())) {
            context.faults()
                    .add(
                            "/study/type",
                            ErrorCode.CONFLICT,
                            "vaccinationPlan needs the flexible model; a sirvvd run reports its own target as targetDose2");
        }
        return new VaccinationPlan();
    }
}

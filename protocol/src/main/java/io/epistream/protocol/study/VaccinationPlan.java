package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import java.util.List;

/** Ohmori's rule for when vaccination can stop, and what stopping then would cost. */
public record VaccinationPlan() implements Study {
    static final StudyType TYPE = new StudyType(
            "vaccinationPlan",
            "Finds the day on which vaccination can stop, by the 2024 paper's rule (flexible model only)",
            true,
            model -> List.of(),
            VaccinationPlan::bind,
            outcome -> List.of(
                    Key.of(
                                    "expedientHerdImmunityThreshold",
                                    Range.ANY,
                                    "`infectionsAtPeak` of the same scenario without vaccination")
                            .required(),
                    Key.of("stopDay", Range.COUNT, "The first day on which recovered + vaccinated reaches it, or null")
                            .required()
                            .nullable(),
                    Key.of("stopDate", Shapes.TEXT, "Its date, with `startDate`")
                            .nullable(),
                    Key.of("unvaccinated", outcome, "The outcome without any doses")
                            .required(),
                    Key.of("stopped", outcome, "The outcome with no doses after `stopDay`")
                            .required(),
                    Key.of("asRequested", outcome, "The outcome of the request as it stands")
                            .required()));

    private static VaccinationPlan bind(JsonNode study, StudyContext context) {
        if (!context.draft().model().equals(Flexible.SPEC)) {
            context.faults()
                    .add(
                            "/study/type",
                            ErrorCode.CONFLICT,
                            "vaccinationPlan needs the flexible model; a sirvvd run reports its own target as targetDose2");
        }
        return new VaccinationPlan();
    }
}

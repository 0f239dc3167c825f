package io.epistream.protocol.study;

import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.TaggedShape;
import java.util.List;

/** The studies that a request can name. */
public final class StudyTypes {
    public static final List<StudyType> ALL = List.of(
            Sweep.TYPE, Compare.TYPE, Threshold.TYPE, VaccinationPlan.TYPE, Ensemble.TYPE, Sensitivity.TYPE, Fit.TYPE);
    public static final Choice<StudyType> CHOICE = Choice.of(ALL, StudyType::name);

    private StudyTypes() {}

    public static TaggedShape shape(ModelSpec model) {
        Key type = Key.of("type", CHOICE, "The kind of study").required();
        return new TaggedShape(type, name -> CHOICE.get(Json.text(name)).keys().apply(model));
    }
}

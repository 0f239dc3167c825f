package io.epistream.protocol.study;

import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.result.Result;
import io.epistream.protocol.result.ResultJson;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.TaggedShape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The studies that a request can name. */
public final class StudyTypes {
    public static final List<StudyType> ALL = List.of(
            Sweep.TYPE,
            Compare.TYPE,
            Threshold.TYPE,
            VaccinationPlan.TYPE,
            Ensemble.TYPE,
            Sensitivity.TYPE,
            Fit.TYPE,
            ForecastKeys.TYPE);
    public static final Choice<StudyType> CHOICE = Choice.of(ALL, StudyType::name);

    private StudyTypes() {}

    public static TaggedShape shape(ModelSpec model) {
        Key type = Key.of("type", CHOICE, "The kind of study").required();
        return new TaggedShape(type, name -> CHOICE.get(Json.text(name)).keys().apply(model));
    }

    /** The result in a study's summary; null if there is none, or the study is of a later release. */
    public static @Nullable Result resultOf(Summary summary) {
        StudyType type = CHOICE.choose(summary.request().at("/study/type"), "", new Faults());
        return type == null || !summary.result().isObject() ? null : ResultJson.read(summary.result(), type.result());
    }
}

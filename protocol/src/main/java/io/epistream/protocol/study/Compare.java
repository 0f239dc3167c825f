package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import java.util.List;

/** The request beside named variants of it. The first variant is the baseline. */
public record Compare(List<Variant> variants) implements Study {
    static final StudyType TYPE = new StudyType(
            "compare",
            "Runs named variants beside the request, and says what each averts",
            true,
            model -> List.of(Variant.key(model).required()),
            Compare::bind,
            outcome -> {
                ObjectShape variant = ObjectShape.open(Variant.savingKeys(Range.ANY))
                        .plus(
                                Key.of("outcome", outcome, "The variant's outcome"),
                                Key.of(
                                        "errors",
                                        ListShape.of(Shapes.ANY),
                                        "In place of the rest, if the variant is invalid"));
                return List.of(Key.of("variants", new MapShape(variant), "Name → result, `baseline` first")
                        .required());
            });

    private static Compare bind(JsonNode study, StudyContext context) {
        List<Variant> variants = Variant.bind(study, context);
        if (study.path("variants").isEmpty()) {
            context.faults()
                    .add("/study/variants", ErrorCode.MISSING, "name at least one variant to compare with the request");
        }
        return new Compare(variants);
    }
}

package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.scenario.Draft;
import java.util.List;
import java.util.stream.Stream;

/** The request beside named variants of it. The first variant is the baseline. */
public record Compare(List<Variant> variants) implements Study {
    static final StudyType TYPE = new StudyType(
            "compare",
            "Runs named variants beside the request, and says what each averts",
            true,
            model -> List.of(Variant.key(model).required()),
            Compare::bind,
            CompareResult.class);

    @Override
    public Stream<Warning> warnings(Draft draft) {
        return Pitfalls.ofVariants(draft, variants, List.of());
    }

    private static Compare bind(JsonNode study, StudyContext context) {
        List<Variant> variants = Variant.bind(study, context);
        if (study.path("variants").isEmpty()) {
            context.faults()
                    .add("/study/variants", ErrorCode.MISSING, "name at least one variant to compare with the request");
        }
        return new Compare(variants);
    }
}

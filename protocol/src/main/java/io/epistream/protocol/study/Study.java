package io.epistream.protocol.study;

import io.epistream.protocol.Warning;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.scenario.Draft;
import java.util.List;
import java.util.stream.Stream;

/** A checked question that takes several runs to answer. */
public interface Study {
    /** Fields that its daily records carry by default, beside the model's own. */
    default List<Field> extraFields() {
        return List.of();
    }

    /** Fields that the study works out itself. They follow the model's in its daily records, and no request names them. */
    default List<Field> ownFields() {
        return List.of();
    }

    /** What it does that the user may not expect. The request has passed every check. */
    default Stream<Warning> warnings(Draft draft) {
        return Stream.empty();
    }
}

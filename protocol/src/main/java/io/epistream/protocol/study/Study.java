package io.epistream.protocol.study;

import io.epistream.protocol.model.Field;
import java.util.List;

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
}

package io.epistream.protocol.study;

import io.epistream.protocol.model.Field;
import java.util.List;

/** A checked question that takes several runs to answer. */
public interface Study {
    /** Fields that its daily records carry by default, beside the model's own. */
    default List<Field> extraFields() {
        return List.of();
    }
}

package io.epistream.protocol.study;

import io.epistream.protocol.model.Field;

/** The observed field on the scale of the counts. */
public record ExpectedCount(Field.Kind kind) implements Field {
    public static final String KEY = "expectedCount";
    public static final String MEANING =
            "In a fit whose `reportedShare` is below 1 or estimated, that share of the observed field";

    @Override
    public Declaration declaration() {
        return new Declaration(KEY, "", kind, true, MEANING);
    }
}

package io.epistream.protocol.model;

import com.google.errorprone.annotations.Immutable;

/** One number in a day's row. */
public interface Field {
    Declaration declaration();

    /** The field's name in messages. */
    default String key() {
        return declaration().key();
    }

    default Kind kind() {
        return declaration().kind();
    }

    /** What a field counts. */
    enum Kind {
        /** People at one moment. */
        STOCK,
        /** People in one day. Flows add up over a week. */
        FLOW,
        /** A rate or ratio, which gets three more decimals. */
        RATIO
    }

    /** {@code symbol} is the papers' name for the field, or empty. */
    @Immutable
    record Declaration(String key, String symbol, Kind kind, boolean isDefault, String meaning) {}
}

package io.epistream.protocol.json;

import io.epistream.protocol.Problem;
import io.epistream.protocol.Status;

/** Every {@code code} that an error can carry. */
public enum ErrorCode {
    ENCODING("The bytes are not UTF-8, UTF-16 or UTF-32 text"),
    SYNTAX("The text is not one JSON value, or an expression can't be read"),
    UNKNOWN_KEY("A key that means nothing here; the message names the nearest known one"),
    DUPLICATE_KEY("A key given twice, perhaps in two spellings"),
    WRONG_TYPE("A value of the wrong kind, such as text where a number belongs"),
    UNKNOWN_VALUE("Not one of the choices"),
    OUT_OF_RANGE("A number outside its range"),
    AMBIGUOUS("A number or date that can be read two ways"),
    MISSING("Something required is absent"),
    CONFLICT("Values that can't hold together"),
    UNKNOWN_PATH("A study's path names nothing that can be varied"),
    LIMIT("Past a limit; the message gives it and a way under it"),
    DEADLINE("Still computing at the deadline (`failed`)"),
    NUMERICAL("The equations could not be solved accurately, or a rate was negative or not finite (`failed`)"),
    UNPUBLISHABLE("Kafka would not take the results (`failed`)"),
    INTERNAL("A defect in Epistream (`failed`)"),
    CANCELLED("Somebody cancelled it (`failed`, with no dead letter)");

    private final String meaning;

    ErrorCode(String meaning) {
        this.meaning = meaning;
    }

    public String code() {
        return Names.camelCase(this);
    }

    /** What becomes of a request with this error. */
    public Status status() {
        return compareTo(DEADLINE) >= 0 ? Status.FAILED : Status.REJECTED;
    }

    public String meaning() {
        return meaning;
    }

    /** Paths and messages repeat the user's text, so both are cut to a size that any topic takes. */
    public Problem at(String path, String message) {
        return new Problem(Text.shorten(path, 300), code(), Text.shorten(message, 600));
    }
}

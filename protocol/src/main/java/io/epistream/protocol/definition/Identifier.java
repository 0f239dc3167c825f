package io.epistream.protocol.definition;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;

/** The names that users give to parameters, compartments, flows, fields and signals. None needs escaping in JSON. */
public final class Identifier {
    private static final int LONGEST = 64;

    private Identifier() {}

    static boolean canStart(int character) {
        return character == '_' || Character.isLetter(character);
    }

    static boolean canContinue(int character) {
        return canStart(character) || Character.isDigit(character);
    }

    /** Whether it is a name; if not, the cause is in {@code faults}. */
    public static boolean check(String name, String path, Faults faults) {
        boolean isSound = !name.isEmpty()
                && Text.length(name) <= LONGEST
                && canStart(name.codePointAt(0))
                && name.codePoints().allMatch(Identifier::canContinue);
        if (!isSound) {
            faults.add(
                    path,
                    ErrorCode.OUT_OF_RANGE,
                    "%s can't be a name: use up to %d letters, digits and _, and don't start with a digit"
                            .formatted(Text.quote(name), LONGEST));
        }
        return isSound;
    }
}

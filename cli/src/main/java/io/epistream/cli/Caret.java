package io.epistream.cli;

import io.epistream.cli.input.RequestText;
import io.epistream.protocol.Problem;
import io.epistream.protocol.definition.ExpressionParser;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.RequestEditor;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** Shows where in an expression a problem is. */
final class Caret {
    /** Characters shown on each side of the fault. */
    private static final int CONTEXT = 45;

    private static final Set<Character.UnicodeScript> WIDE = Set.of(
            Character.UnicodeScript.HAN,
            Character.UnicodeScript.HIRAGANA,
            Character.UnicodeScript.KATAKANA,
            Character.UnicodeScript.HANGUL);

    private Caret() {}

    /** The expression, and a line that points into it; none for a problem that has no column. */
    static List<String> lines(Problem problem, RequestText request) {
        OptionalInt column = ExpressionParser.columnOf(problem);
        String text = column.isPresent() ? request.text() : null;
        RequestEditor editor = text == null ? null : RequestEditor.open(text);
        if (editor == null) {
            return List.of();
        }
        int[] characters = editor.get(problem.path())
                .asText()
                .replaceAll("\\s", " ")
                .codePoints()
                .toArray();
        int at = Math.min(characters.length, column.getAsInt() - 1);
        int first = Math.max(0, at - CONTEXT);
        int last = Math.min(characters.length, at + CONTEXT);
        String before = (first > 0 ? "…" : "") + Text.printable(new String(characters, first, at - first));
        String after = Text.printable(new String(characters, at, last - at)) + (last < characters.length ? "…" : "");
        int width = before.codePoints()
                .map(character -> WIDE.contains(Character.UnicodeScript.of(character)) ? 2 : 1)
                .sum();
        return List.of(before + after, " ".repeat(width) + "^");
    }
}

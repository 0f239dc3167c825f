package io.epistream.protocol.json;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.text.CaseUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Looks things up by name, whatever the letter case and with or without {@code _}, {@code -} and spaces. */
public final class Names<T> {
    private static final int LONGEST_COMPARED = 80;

    private final Map<String, T> bySpelling = new HashMap<>();
    private final Map<String, String> nameByFolded = new LinkedHashMap<>();

    public Names<T> add(String name, List<String> aliases, T value) {
        bySpelling.put(name, value);
        Stream.concat(Stream.of(name), aliases.stream()).map(Names::fold).forEach(folded -> {
            String taken = nameByFolded.put(folded, name);
            if (taken != null && !taken.equals(name)) {
                throw new IllegalArgumentException(name + " and " + taken + " can't be told apart");
            }
            bySpelling.put(folded, value);
        });
        return this;
    }

    public @Nullable T find(String spelling) {
        T exact = bySpelling.get(spelling);
        return exact != null ? exact : bySpelling.get(fold(spelling));
    }

    public List<String> names() {
        return nameByFolded.values().stream().distinct().toList();
    }

    /** The end of a message about an unknown spelling: the nearest name, and the others if they are few. */
    public String hint(String spelling) {
        String folded = fold(Text.shorten(spelling, LONGEST_COMPARED));
        List<String> names = names();
        String nearest = nameByFolded.entrySet().stream()
                .min(Comparator.comparingDouble(known -> distance(folded, known.getKey())))
                .map(known -> "; did you mean \"" + known.getValue() + "\"?")
                .orElse("");
        return names.size() > 1 && names.size() <= 12 ? nearest + " Known: " + String.join(", ", names) : nearest;
    }

    /** Edits per letter, so that short symbols are not near everything. A part of a name counts as near it. */
    private static double distance(String typed, String known) {
        double edits = LevenshteinDistance.getDefaultInstance().apply(typed, known);
        double share = edits / Math.max(typed.length(), known.length());
        return typed.length() > 3 && known.contains(typed) ? share / 2 : share;
    }

    public static String fold(String spelling) {
        StringBuilder folded = new StringBuilder();
        for (int i = 0; i < spelling.length(); i++) {
            char c = spelling.charAt(i);
            if (c != '_' && c != '-' && !Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
                folded.append(Character.toLowerCase(c));
            }
        }
        return folded.toString();
    }

    /** The name under which a constant appears in messages. */
    public static String camelCase(Enum<?> constant) {
        return CaseUtils.toCamelCase(constant.name(), false, '_');
    }
}

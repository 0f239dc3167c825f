package io.epistream.protocol.json;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.text.CaseUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Looks things up by name, whatever the letter case and with or without {@code _}, {@code -} and spaces. */
public final class Names<T> {
    private static final int LONGEST_COMPARED = 80;

    private static final int MOST_LISTED = 12;
    /** About one wrong letter in three. */
    private static final double CLOSE = 0.35;

    private final Map<String, T> bySpelling = new HashMap<>();
    private final Map<String, T> byExactName = new LinkedHashMap<>();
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

    /** A name that a user chose, and that no other spelling finds: {@code S} is not {@code s}. */
    public Names<T> addExact(String name, T value) {
        byExactName.put(name, value);
        return this;
    }

    public @Nullable T find(String spelling) {
        T exact = byExactName.getOrDefault(spelling, bySpelling.get(spelling));
        return exact != null ? exact : bySpelling.get(fold(spelling));
    }

    public List<String> names() {
        return Stream.concat(nameByFolded.values().stream(), byExactName.keySet().stream())
                .distinct()
                .toList();
    }

    /** The end of a message about an unknown spelling: the nearest name if one is close, and all if they are few. */
    public String hint(String spelling) {
        List<String> names = names();
        Optional<String> guess = nearest(spelling).map(name -> "; did you mean \"" + name + "\"?");
        if (names.isEmpty() || names.size() > MOST_LISTED || (names.size() == 1 && guess.isPresent())) {
            return guess.orElse("");
        }
        return guess.orElse(".") + " Known: " + String.join(", ", names);
    }

    /** The name that was likely meant; empty if none is close. */
    public Optional<String> nearest(String spelling) {
        String typed = fold(Text.shorten(spelling, LONGEST_COMPARED));
        return Stream.concat(
                        nameByFolded.entrySet().stream(),
                        byExactName.keySet().stream().map(name -> Map.entry(fold(name), name)))
                .filter(known -> distance(typed, known.getKey()) <= CLOSE)
                .min(Comparator.comparingDouble(known -> distance(typed, known.getKey())))
                .map(Map.Entry::getValue);
    }

    /** Edits per letter, so that short symbols are not near everything. A word within the other is always close, if only just. */
    private static double distance(String typed, String known) {
        double edits = isOneSwapApart(typed, known)
                ? 1
                : LevenshteinDistance.getDefaultInstance().apply(typed, known);
        double share = edits / Math.max(typed.length(), known.length());
        boolean isPart =
                Math.min(typed.length(), known.length()) > 3 && (known.contains(typed) || typed.contains(known));
        return isPart ? Math.min(share, CLOSE * (1 + share) / 2) : share;
    }

    private static boolean isOneSwapApart(String typed, String known) {
        int at = Arrays.mismatch(typed.toCharArray(), known.toCharArray());
        return at >= 0
                && at + 1 < typed.length()
                && known.equals(
                        typed.substring(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.substring(at + 2));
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

package io.epistream.cli.observed;

import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gathers what is said of many locations, so that each thing is said once. */
public final class NotesByLocation {
    private static final int MOST_LINES = 30;

    private final Map<String, List<String>> locationsByNote = new LinkedHashMap<>();

    public Consumer<String> of(String location) {
        return note -> locationsByNote
                .computeIfAbsent(note, first -> new ArrayList<>())
                .add(location);
    }

    /** Each note with the locations that it concerns, unless it concerns them all. */
    public List<String> lines(int locations) {
        Stream<String> lines = locationsByNote.entrySet().stream()
                .limit(MOST_LINES)
                .map(note -> note.getValue().size() == locations
                        ? note.getKey()
                        : "for " + names(note.getValue()) + ": " + note.getKey());
        int more = locationsByNote.size() - MOST_LINES;
        return Stream.concat(
                        lines,
                        Stream.of("and %d more such lines; --where picks one location, to see all of its own"
                                        .formatted(more))
                                .filter(line -> more > 0))
                .toList();
    }

    private static String names(List<String> locations) {
        String listed = Header.list(locations.stream().map(Text::quote).toList());
        return listed.endsWith("…") ? locations.size() + " locations (" + listed + ")" : listed;
    }
}

package io.epistream.cli;

import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Identity;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The requests whose results {@code submit} has yet to show. If it is stopped, it says how to get at them. */
final class Outstanding implements AutoCloseable {
    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[\\w./:,=@+-]+");

    private final NavigableMap<Integer, Identity> requests = new ConcurrentSkipListMap<>();
    private final Thread onStop;
    private final String flags;

    /** {@code flags} are those that chose the service, without which a {@code ref} would name some other request. */
    Outstanding(List<Identity> sent, List<String> flags, ProgressLine progress, PrintWriter err) {
        sent.forEach(request -> requests.put(requests.size(), request));
        this.flags = flags.stream().map(flag -> " " + forShell(flag)).collect(Collectors.joining());
        onStop = new Thread(() -> {
            progress.end();
            advice().forEach(line -> err.println(Text.printable(line)));
        });
        Runtime.getRuntime().addShutdownHook(onStop);
    }

    /** By its place among those sent. */
    void remove(int place) {
        requests.remove(place);
    }

    List<String> advice() {
        List<Identity> left = List.copyOf(requests.values());
        if (left.isEmpty()) {
            return List.of();
        }
        List<String> lines =
                new ArrayList<>(List.of("", "Stopped waiting, but the workers go on. To fetch the results later:"));
        for (Identity request : left) {
            // After "--", an id that starts with a dash is no option.
            lines.add("  epistream results" + flags + " --ref " + request.ref()
                    + (request.id().startsWith("-") ? " -- " : " ") + forShell(request.id()));
        }
        lines.add("To cancel instead:");
        lines.add("  epistream cancel" + flags
                + left.stream().map(request -> " " + request.ref()).collect(Collectors.joining()));
        return lines;
    }

    private static String forShell(String word) {
        return NEEDS_NO_QUOTES.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(onStop);
        } catch (IllegalStateException alreadyStopping) {
            // The hook has its say.
        }
    }
}

package io.epistream.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What the command line's flags make of a file: the request's {@code observed}, and the notes. */
record Read(JsonNode request, List<String> notes) {
    private static final String FIT = "{\"startDate\": \"2020-01-01\", \"study\": {\"type\": \"fit\"}}";

    static Path sample(String name) {
        return Path.of(System.getProperty("epistream.root"), "cli/src/test/resources/counts", name);
    }

    /** {@code ~~} stands for a tilde, and a single one for a line break. */
    static Read text(String text, String flags) {
        return bytes(text.replaceAll("(?<!~)~(?!~)", "\n").replace("~~", "~").getBytes(UTF_8), flags);
    }

    static Read bytes(byte[] bytes, String flags) {
        return withFile(bytes, file -> file(file, flags));
    }

    static Read file(Path file, String flags) {
        return withFile(FIT.getBytes(UTF_8), request -> {
            List<String> arguments = new ArrayList<>(List.of(request.toString(), "--observed", file.toString()));
            Stream.of(flags.split(" ", -1)).filter(flag -> !flag.isEmpty()).forEach(arguments::add);
            RequestOptions options = new RequestOptions();
            new CommandLine(options)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .parseArgs(arguments.toArray(String[]::new));
            List<String> notes = new ArrayList<>();
            return new Read(Json.parse(options.read(notes::add).get(0).bytes()), notes);
        });
    }

    private static Read withFile(byte[] bytes, Function<Path, Read> use) {
        try {
            Path file = Files.write(Files.createTempFile("counts", ".tmp"), bytes);
            try {
                return use.apply(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As in "2020-03-12: 5 _ 70/7": a day's count, a missing day, and a count over seven days. */
    String counts() {
        JsonNode observed = request.at("/study/observed");
        JsonNode period = observed.path("period");
        StringBuilder text = new StringBuilder(
                        observed.hasNonNull("firstDate")
                                ? observed.path("firstDate").asText()
                                : "day " + observed.path("firstDay"))
                .append(':');
        for (int i = 0; i < observed.path("values").size(); i++) {
            JsonNode value = observed.path("values").get(i);
            int days = (period.isArray() ? period.path(i) : period).asInt(1);
            text.append(' ')
                    .append(value.isNull() ? "_" : Text.number(value.asDouble()))
                    .append(days == 1 ? "" : "/" + days);
        }
        return text.toString();
    }

    String said() {
        return String.join("\n", notes);
    }
}

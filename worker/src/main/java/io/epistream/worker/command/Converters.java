package io.epistream.worker.command;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Range;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads the values of options. */
public final class Converters {
    private Converters() {}

    /** A whole number from 1. */
    public static final class Count implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return (int) whole(text, 1, Integer.MAX_VALUE);
        }
    }

    /** A whole number from 1 that may be too large for an int. */
    public static final class LargeCount implements CommandLine.ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return whole(text, 1, 1e15);
        }
    }

    /** A port; 0 is any free one. */
    public static final class Port implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return (int) whole(text, 0, 65_535);
        }
    }

    /** {@code 500ms}, {@code 30s}, {@code 10m} or {@code 2h}. A bare number is seconds. */
    public static final class Time implements CommandLine.ITypeConverter<Duration> {
        private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?(ms|s|m|h|)");
        private static final Map<String, Integer> MILLIS =
                Map.of("ms", 1, "", 1000, "s", 1000, "m", 60_000, "h", 3_600_000);

        @Override
        public Duration convert(String text) {
            Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
            long millis = parts.matches()
                    ? Math.round(Double.parseDouble(parts.group(1)) * requireNonNull(MILLIS.get(parts.group(2))))
                    : 0;
            if (millis == 0) {
                throw new CommandLine.TypeConversionException(
                        "must be a time such as 500ms, 30s or 10m, not " + Text.quote(text));
            }
            return Duration.ofMillis(millis);
        }
    }

    private static long whole(String text, double min, double max) {
        Faults faults = new Faults();
        JsonNode value = Range.whole(min, max).read(Json.text(text), "", faults);
        if (value == null) {
            throw new CommandLine.TypeConversionException(
                    faults.problems().get(0).message());
        }
        return value.asLong();
    }
}

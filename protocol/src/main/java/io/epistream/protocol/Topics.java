package io.epistream.protocol;

import java.util.List;

/** The names of the five topics. */
public record Topics(String requests, String daily, String runs, String summaries, String deadLetters) {
    public static final String DEFAULT_PREFIX = "epistream.";
    public static final Topics DEFAULT = withPrefix(DEFAULT_PREFIX);

    public static Topics withPrefix(String prefix) {
        return new Topics(
                prefix + "requests", prefix + "daily", prefix + "runs", prefix + "summaries", prefix + "dead-letters");
    }

    public List<String> all() {
        return List.of(requests, daily, runs, summaries, deadLetters);
    }
}

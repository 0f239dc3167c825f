package io.epistream.protocol;

import io.epistream.protocol.kafka.TopicNames;
import java.util.List;

/** The names of the five topics that carry requests and results, and of those that follow from them. */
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

    /** Where workers say how far their studies are. It is named after the requests topic, as {@link #control} is. */
    public String progress() {
        return TopicNames.beside(this, "progress");
    }

    /** Where anyone can cancel a request. */
    public String control() {
        return TopicNames.beside(this, "control");
    }
}

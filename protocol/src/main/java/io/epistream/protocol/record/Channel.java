package io.epistream.protocol.record;

import io.epistream.protocol.Topics;

/** The kinds of result topic. */
public enum Channel {
    DAILY,
    RUNS,
    SUMMARIES;

    public String in(Topics topics) {
        return switch (this) {
            case DAILY -> topics.daily();
            case RUNS -> topics.runs();
            case SUMMARIES -> topics.summaries();
        };
    }
}

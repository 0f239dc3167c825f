package io.epistream.protocol.kafka;

import io.epistream.protocol.Topics;

/** The names of the topics that have no setting of their own. */
public final class TopicNames {
    private static final String REQUESTS = "requests";

    private TopicNames() {}

    /** {@code a.requests} has {@code a.control} beside it, and {@code jobs} has {@code jobs.control}. */
    public static String beside(Topics topics, String name) {
        String requests = topics.requests();
        return (requests.endsWith(REQUESTS)
                        ? requests.substring(0, requests.length() - REQUESTS.length())
                        : requests + ".")
                + name;
    }
}

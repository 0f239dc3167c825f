package io.epistream.worker.publish;

/** Kafka refuses even the shortest answer to a request. Skipping it would lose it, so the worker stops. */
public final class Unpublishable extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unpublishable(String ref, String cause) {
        super("Kafka refuses even the shortest summary and dead letter for request " + ref
                + "; check those topics' settings, such as max.message.bytes. The cause: " + cause);
    }
}

package io.epistream.protocol.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.EnumSet;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** The headers on summaries and dead letters. Every value is UTF-8 text. */
public enum ResultHeader {
    CE_SPECVERSION("ce_specversion", "`1.0`"),
    CE_TYPE("ce_type", "`io.epistream.summary.v1`"),
    CE_SOURCE("ce_source", "`/epistream/<requests topic>`"),
    CE_ID("ce_id", "The request's `ref`"),
    CE_SUBJECT("ce_subject", "The request's `id`, with control characters spelled out"),
    CE_TIME("ce_time", "When the summary was sent"),
    CONTENT_TYPE("content-type", "`application/json`"),
    TRACEPARENT("traceparent", "Copied from the request, if it has one of at most 512 bytes"),
    TRACESTATE("tracestate", "Copied in the same way"),
    STATUS("epistream.status", "`rejected` or `failed`"),
    ERROR_CODE("epistream.error.code", "The first error's `code`"),
    ERROR_MESSAGE("epistream.error.message", "Its path and message; the summary lists them all"),
    ORIGIN_TOPIC("epistream.origin.topic", "The topic that the request was read from"),
    ORIGIN_PARTITION("epistream.origin.partition", "Its partition"),
    ORIGIN_OFFSET("epistream.origin.offset", "Its offset"),
    TRUNCATED("epistream.truncated", "Present if the key or value was cut to fit: the value's original size in bytes");

    private final String key;
    private final String meaning;

    ResultHeader(String key, String meaning) {
        this.key = key;
        this.meaning = meaning;
    }

    public static Set<ResultHeader> ofSummaries() {
        return EnumSet.range(CE_SPECVERSION, TRACESTATE);
    }

    public static Set<ResultHeader> ofDeadLetters() {
        return EnumSet.range(TRACEPARENT, TRUNCATED);
    }

    public String key() {
        return key;
    }

    public String meaning() {
        return meaning;
    }

    public Header with(String value) {
        return new RecordHeader(key, value.getBytes(UTF_8));
    }
}

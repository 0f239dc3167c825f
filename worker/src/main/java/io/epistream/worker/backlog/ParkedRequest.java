package io.epistream.worker.backlog;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A request whose offset is committed and whose answer is not, with what its next owner must know before reading it. */
public record ParkedRequest(ConsumerRecord<byte[], byte[]> request, String id, boolean isLong) {}

package io.epistream.worker.backlog;

import org.apache.kafka.common.TopicPartition;

/**
 * Where one lane's jobs can be parked.
 *
 * @param bytes the most that they may hold between them
 * @param recordBytes the most for one
 */
public record Parking(TopicPartition partition, long bytes, int recordBytes) {}

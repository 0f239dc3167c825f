#!/usr/bin/env python3
"""Submits a scenario and reads its results with confluent-kafka. Usage: service.py [BROKER]"""

import json
import sys
import time
from typing import Any

from confluent_kafka import Consumer, KafkaException, Producer, TopicPartition

Record = dict[str, Any]
PATIENCE_SECONDS = 30


def follow_results(broker: str) -> Consumer:
    """Starts at the topics' present ends, which must be fixed before the request is sent."""
    consumer = Consumer(
        {"bootstrap.servers": broker, "group.id": "example", "enable.auto.commit": False, "isolation.level": "read_committed"}
    )
    ends = []
    for topic in ("epistream.daily", "epistream.summaries"):
        for partition in consumer.list_topics(topic, PATIENCE_SECONDS).topics[topic].partitions:
            _, end = consumer.get_watermark_offsets(TopicPartition(topic, partition), PATIENCE_SECONDS)
            ends.append(TopicPartition(topic, partition, end))
    consumer.assign(ends)
    return consumer


def submit(broker: str, request: Record) -> str:
    """Returns the request's ref, which each of its results repeats."""
    refs: list[str] = []

    def on_delivery(error: Any, message: Any) -> None:
        if error:
            raise KafkaException(error)
        refs.append(f"{message.partition()}-{message.offset()}")

    producer = Producer({"bootstrap.servers": broker, "enable.idempotence": True})
    producer.produce("epistream.requests", json.dumps(request), request["id"], on_delivery=on_delivery)
    if producer.flush(PATIENCE_SECONDS):
        raise TimeoutError("Kafka did not take the request")
    return refs[0]


def read_results(consumer: Consumer, ref: str) -> tuple[Record, list[Record]]:
    """The summary may come before the days, and says how many of them to wait for."""
    summary, days = None, []
    deadline = time.monotonic() + PATIENCE_SECONDS
    while summary is None or len(days) < summary["records"]["daily"]:
        message = consumer.poll(max(0, deadline - time.monotonic()))
        if message is None:
            raise TimeoutError("no answer: is a worker running?")
        if message.error():
            raise KafkaException(message.error())
        record = json.loads(message.value())
        if record["ref"] == ref and record["type"] == "summary":
            summary = record
        elif record["ref"] == ref:
            days.append(record)
    return summary, days


def main(broker: str) -> None:
    consumer = follow_results(broker)
    try:
        ref = submit(broker, {"id": "from-python", "days": 365, "parameters": {"symptomaticRate": 0.8}})
        summary, days = read_results(consumer, ref)
    finally:
        consumer.close()
    if summary["status"] != "succeeded":
        sys.exit(f"{summary['status']}: {summary['errors']}")
    outcome = summary["outcome"]
    print(f"{len(days)} days, with a peak of {outcome['peakInfected']:.0f} on day {outcome['peakInfectedDay']}")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "localhost:9092")

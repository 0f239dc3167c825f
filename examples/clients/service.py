#!/usr/bin/env python3
"""With confluent-kafka: reads a scenario's results, then follows a long study and cancels it. Usage: service.py [BROKER]"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

from confluent_kafka import Consumer, KafkaException, Producer, TopicPartition

Record = dict[str, Any]
PATIENCE_SECONDS = 30
LONG_STUDY = {
    "model": "sirvvd",
    "days": 2000,
    "parameters": {"beta": 1e-5, "theta0": 0.1},
    "study": {"type": "sweep", "axes": [{"path": "alpha1", "from": 0.1, "to": 1, "step": 0.00005}]},
}


def follow_results(broker: str) -> Consumer:
    """Starts at the topics' present ends, which must be fixed before the request is sent."""
    consumer = Consumer(
        {"bootstrap.servers": broker, "group.id": "example", "enable.auto.commit": False, "isolation.level": "read_committed"}
    )
    ends = []
    for topic in ("epistream.daily", "epistream.summaries", "epistream.progress"):
        for partition in consumer.list_topics(topic, PATIENCE_SECONDS).topics[topic].partitions:
            _, end = consumer.get_watermark_offsets(TopicPartition(topic, partition), PATIENCE_SECONDS)
            ends.append(TopicPartition(topic, partition, end))
    consumer.assign(ends)
    return consumer


def send(broker: str, topic: str, key: str, value: Record) -> str:
    """Returns the record's partition and offset. For a request that is its ref, which each of its results repeats."""
    refs: list[str] = []

    def on_delivery(error: Any, message: Any) -> None:
        if error:
            raise KafkaException(error)
        refs.append(f"{message.partition()}-{message.offset()}")

    producer = Producer({"bootstrap.servers": broker, "enable.idempotence": True})
    producer.produce(topic, json.dumps(value), key, on_delivery=on_delivery)
    if producer.flush(PATIENCE_SECONDS):
        raise TimeoutError("Kafka did not take the record")
    return refs[0]


def parse(value: bytes | None) -> Record:
    """Empty for what is not a JSON object, so that a stray record is skipped."""
    try:
        record = json.loads(value or b"")
    except ValueError:
        return {}
    return record if isinstance(record, dict) else {}


def read_results(consumer: Consumer, ref: str, on_progress: Callable[[Record], None] = print) -> tuple[Record, list[Record]]:
    """The summary may come before the days, and says how many of them to wait for."""
    summary, days = None, []
    deadline = time.monotonic() + PATIENCE_SECONDS
    while summary is None or len(days) < summary["records"]["daily"]:
        message = consumer.poll(max(0, deadline - time.monotonic()))
        if message is None:
            raise TimeoutError("no answer: is a worker running?")
        if message.error():
            raise KafkaException(message.error())
        record = parse(message.value())
        if record.get("ref") != ref:
            continue
        if message.topic() == "epistream.summaries":
            summary = record
        elif message.topic() == "epistream.daily":
            days.append(record)
        elif record.get("type") == "progress":
            on_progress(record)
    return summary, days


def run_scenario(broker: str, consumer: Consumer) -> None:
    request = {"days": 365, "parameters": {"symptomaticRate": 0.8}}
    summary, days = read_results(consumer, send(broker, "epistream.requests", "from-python", request))
    if summary["status"] != "succeeded":
        sys.exit(f"{summary['status']}: {summary['errors']}")
    outcome = summary["outcome"]
    print(f"{len(days)} days, with a peak of {outcome['peakInfected']:.0f} on day {outcome['peakInfectedDay']}")


def follow_and_cancel(broker: str, consumer: Consumer) -> None:
    ref = send(broker, "epistream.requests", "long-from-python", LONG_STUDY)

    def on_progress(progress: Record) -> None:
        print("{state}: {runsDone} of {runs} runs, workers: {workers}".format_map(progress))
        if progress["state"] == "running":
            send(broker, "epistream.control", ref, {"cancel": ref})

    summary, _ = read_results(consumer, ref, on_progress)
    print("the study ended:", summary["status"], *(error["code"] for error in summary["errors"]))


def main(broker: str) -> None:
    consumer = follow_results(broker)
    try:
        run_scenario(broker, consumer)
        follow_and_cancel(broker, consumer)
    finally:
        consumer.close()


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "localhost:9092")

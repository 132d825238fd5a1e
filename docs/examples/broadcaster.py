#!/usr/bin/python3
"""Follow Freshspot's outputs, and print what an app would push to people's phones."""

import argparse

from confluent_kafka import Consumer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer


def announce(region: str, selection: dict | None, asked: dict[str, dict]) -> None:
    """Tell each user whose part has changed.

    The topic is compacted, so a new subscriber may miss selections. Comparing with what it
    last asked is right even then, where `added` and `removed` would not be.
    """
    hotspots = selection["hotspots"] if selection else []  # A null value removes the region.
    paths = {h["user"]: [stop["node"] for stop in h["path"]] for h in hotspots}
    before = asked.get(region, {})
    for user in sorted(before.keys() - paths.keys()):
        print(f"{region!r}: thank {user!r}, who can stop", flush=True)
    for user, path in paths.items():
        if before.get(user) != path:
            print(f"{region!r}: ask {user!r} to report from {path}", flush=True)
    asked[region] = paths


def relay(broadcast: dict) -> None:
    news = broadcast["note"] or broadcast["place"] or "a check-in"
    where = f"{broadcast['lat']}, {broadcast['lon']}"
    print(f"{broadcast['region']!r}: tell everyone {news!r} at {where}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bootstrap", default="localhost:9092")
    parser.add_argument("--registry", default="http://localhost:8081")
    parser.add_argument("--prefix", default="freshspot")
    args = parser.parse_args()

    avro = MessageSerializer(CachedSchemaRegistryClient({"url": args.registry}))
    consumer = Consumer(
        {
            "bootstrap.servers": args.bootstrap,
            "group.id": f"{args.prefix}-broadcaster",
            "isolation.level": "read_committed",
            # This example keeps no state of its own, so each run reads from the start.
            "auto.offset.reset": "earliest",
            "enable.auto.commit": False,
        }
    )
    hotspots = f"{args.prefix}.hotspots"
    consumer.subscribe([hotspots, f"{args.prefix}.broadcasts"])
    asked: dict[str, dict] = {}
    try:
        while True:
            message = consumer.poll(1)
            if message is None:
                continue
            if message.error():
                raise SystemExit(message.error().str())
            record = avro.decode_message(message.value())
            if message.topic() == hotspots:
                announce(message.key().decode(), record, asked)
            elif record:
                relay(record)
    except KeyboardInterrupt:
        pass
    finally:
        consumer.close()


if __name__ == "__main__":
    main()

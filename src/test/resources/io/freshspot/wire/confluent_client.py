"""Sends check-ins with Confluent's client, and prints the selections that it then reads.

Arguments: the brokers, the registry's URL and the topic prefix.
"""

import json
import sys
from datetime import datetime, timezone

from confluent_kafka import Consumer, avro
from confluent_kafka.schema_registry import SchemaRegistryClient

bootstrap, registry, prefix = sys.argv[1:]

# A later version of the registered schema: reordered, with a field that the service never saw.
latest = SchemaRegistryClient({"url": registry}).get_latest_version(f"{prefix}.checkins-value")
schema = json.loads(latest.schema.schema_str)
schema["fields"] = [{"name": "app", "type": "string", "default": ""}, *reversed(schema["fields"])]
producer = avro.AvroProducer(
    {"bootstrap.servers": bootstrap, "schema.registry.url": registry},
    default_value_schema=avro.loads(json.dumps(schema)),
)

decoder = avro.MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry}))
consumer = Consumer(
    {"bootstrap.servers": bootstrap, "group.id": f"{prefix}-python", "auto.offset.reset": "earliest"}
)
consumer.subscribe([f"{prefix}.hotspots"])


def check_in(user: str, lat: float, lon: float) -> None:
    now = datetime.now(timezone.utc)
    value = {"app": "test", "user": user, "time": now, "lat": lat, "lon": lon}
    producer.produce(topic=f"{prefix}.checkins", value=value)
    producer.flush()


def await_selection(users: int) -> None:
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if message.error():
            sys.exit(message.error().str())
        selection = decoder.decode_message(message.value())
        if selection["users"] == users and selection["hotspots"]:
            picked = [[h["user"], h["path"][0]["node"]] for h in selection["hotspots"]]
            print(message.key().decode(), users, selection["welfare"], json.dumps(picked))
            return


check_in("a", 10.01, 20.0)
check_in("b", 10.0, 20.01)
await_selection(users=2)
check_in("東京", 10.0, 20.0)
await_selection(users=3)
consumer.close()

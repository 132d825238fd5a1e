# Kafka, Confluent's Schema Registry, Freshspot and a generated town, on this machine alone.
# docs/deploy.md says how to use it and how far it has been checked.

x-freshspot: &freshspot
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: on-failure
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-cluster: &cluster
  FRESHSPOT_BOOTSTRAP_SERVERS: kafka:19092
  FRESHSPOT_SCHEMA_REGISTRY_URL: http://registry:8081

services:
  kafka:
    image: apache/kafka:4.4.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: HOST://:9092,CONTAINERS://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,CONTAINERS://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CONTAINERS:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      # A topic made by accident would not be compacted.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # Transactions on a single broker.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.3.0
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    depends_on:
      kafka: {condition: service_healthy}

  freshspot:
    <<: *freshspot
    command: [serve]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["state:/var/lib/freshspot"]
    mem_limit: 1536m
    stop_grace_period: 40s
    environment:
      <<: *cluster
      FRESHSPOT_INSTANCE_ID: compose
      # The default is no secret: it suits a stack whose broker is open to the same machine anyway.
      FRESHSPOT_HTTP_TOKEN: ${FRESHSPOT_HTTP_TOKEN:-demo}
      FRESHSPOT_MAP_TILE_URL: ${FRESHSPOT_MAP_TILE_URL:-}
    healthcheck:
      # In bash alone, so that the image needs no HTTP client.
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8080 &&
          printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 &&
          head -1 <&3 | grep -q ' 200 '
      interval: 5s
      timeout: 5s
      retries: 36
    # The service waits for the registry by itself.
    depends_on:
      kafka: {condition: service_healthy}
      registry: {condition: service_started}

  demo-feed:
    <<: *freshspot
    command: [demo, --feed-only]
    environment: *cluster
    depends_on:
      freshspot: {condition: service_healthy}

  kafka-ui:
    image: kafbat/kafka-ui:v1.5.0
    ports: ["127.0.0.1:8082:8080"]
    environment:
      KAFKA_CLUSTERS_0_NAME: freshspot
      KAFKA_CLUSTERS_0_BOOTSTRAPSERVERS: kafka:19092
      KAFKA_CLUSTERS_0_SCHEMAREGISTRY: http://registry:8081
    depends_on:
      kafka: {condition: service_healthy}

volumes:
  kafka:
  state:

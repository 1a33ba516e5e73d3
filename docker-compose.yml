# The full stack on one machine, fed by the simulator. docs/compose.md explains it.
#   docker compose up                     Kibana at http://localhost:5601, LiveInsight at http://localhost:8080
#   docker compose --profile workers up   also two workers that share one PostgreSQL, at ports 8091 and 8092
# The passwords are for trying it out, which is why every port is published on loopback only.

# The demo's own settings, or with CONFIG=/etc/liveinsight/liveinsight.yaml those in compose/.
x-config: &config
  LIVEINSIGHT_CONFIG: ${CONFIG:-/var/lib/liveinsight-demo/serve.yaml}

x-kafka: &kafka
  LIVEINSIGHT_KAFKA__BROKERS: broker:29092
  LIVEINSIGHT_KAFKA__SCHEMA_REGISTRY: http://schema-registry:8081

x-settings: &settings
  <<: [*config, *kafka]
  LIVEINSIGHT_ACCESS__ADMIN_KEY: ${ADMIN_KEY:-liveinsight-local-key}
  LIVEINSIGHT_KAFKA__DEAD_LETTER: liveinsight.rejects
  LIVEINSIGHT_ELASTICSEARCH__URL: http://elasticsearch:9200
  LIVEINSIGHT_RABBITMQ__URL: amqp://liveinsight:liveinsight@rabbitmq:5672/
  LIVEINSIGHT_ARCHIVE__TO: /var/lib/liveinsight-archive
  LIVEINSIGHT_ARCHIVE__INTERVAL: 1m

x-single-settings: &single-settings
  <<: *settings
  LIVEINSIGHT_KAFKA_VIEWS__KPIS__FORMAT: avro

# The workers read the same topics as a group of their own, and fill indices and dashboards of their own.
x-worker-settings: &worker-settings
  <<: *settings
  LIVEINSIGHT_DATABASE: postgres://liveinsight:liveinsight@postgres:5432/liveinsight
  LIVEINSIGHT_KAFKA__GROUP: liveinsight-workers
  LIVEINSIGHT_ELASTICSEARCH__PREFIX: workers

x-worker: &worker
  build: .
  profiles: [workers]
  command: [serve]
  restart: unless-stopped
  environment: *worker-settings
  volumes:
    - ./compose:/etc/liveinsight:ro
    - demo:/var/lib/liveinsight-demo:ro
    - workers-archive:/var/lib/liveinsight-archive
  depends_on:
    workers-setup: { condition: service_completed_successfully }

x-job: &job
  build: .
  volumes:
    - ./compose:/etc/liveinsight:ro
    - demo:/var/lib/liveinsight-demo
  healthcheck: { disable: true }

x-patience: &patience
  interval: 5s
  timeout: 15s
  retries: 60

services:
  broker:
    image: confluentinc/cp-kafka:8.3.0
    hostname: broker
    ports: ["127.0.0.1:9092:9092"]
    environment:
      CLUSTER_ID: TGl2ZUluc2lnaHRLYWZrYQ
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@broker:29093
      KAFKA_LISTENERS: PLAINTEXT://broker:29092,CONTROLLER://broker:29093,PLAINTEXT_HOST://0.0.0.0:9092
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://broker:29092,PLAINTEXT_HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,PLAINTEXT_HOST:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_NUM_PARTITIONS: 4
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_HEAP_OPTS: -Xms256m -Xmx512m
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      <<: *patience
      test: [CMD, kafka-broker-api-versions, --bootstrap-server, "broker:29092"]

  schema-registry:
    image: confluentinc/cp-schema-registry:8.3.0
    hostname: schema-registry
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: broker:29092
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
    depends_on:
      broker: { condition: service_healthy }
    healthcheck:
      <<: *patience
      test: [CMD, ub, sr-ready, localhost, "8081", "10"]

  elasticsearch:
    image: elasticsearch:9.5.2
    ports: ["127.0.0.1:9200:9200"]
    environment:
      discovery.type: single-node
      xpack.security.enabled: "false"
      ES_JAVA_OPTS: -Xms1g -Xmx1g
      # By default it stops taking writes when the disk is 95% full, which a laptop's often is.
      cluster.routing.allocation.disk.watermark.low: 2gb
      cluster.routing.allocation.disk.watermark.high: 1gb
      cluster.routing.allocation.disk.watermark.flood_stage: 512mb
    volumes: ["elasticsearch:/usr/share/elasticsearch/data"]
    healthcheck:
      <<: *patience
      test: [CMD, curl, --fail, --silent, "http://localhost:9200/_cluster/health?wait_for_status=yellow&timeout=5s"]

  kibana:
    image: kibana:9.5.2
    ports: ["127.0.0.1:5601:5601"]
    environment:
      ELASTICSEARCH_HOSTS: http://elasticsearch:9200
    depends_on:
      elasticsearch: { condition: service_healthy }
    healthcheck:
      <<: *patience
      test: [CMD-SHELL, "curl --fail --silent http://localhost:5601/api/status | grep -q '\"overall\":{\"level\":\"available\"'"]

  rabbitmq:
    image: rabbitmq:4.3.5-management
    # Its data is filed under its host name.
    hostname: rabbitmq
    ports: ["127.0.0.1:5672:5672", "127.0.0.1:15672:15672"]
    environment:
      RABBITMQ_DEFAULT_USER: liveinsight
      RABBITMQ_DEFAULT_PASS: liveinsight
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      <<: *patience
      # Run as root before the server is up, the check would leave a cookie file that the server cannot read.
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity]

  # Chooses a region whose shops are open now, and writes the demo's settings and reference data.
  demo:
    <<: *job
    command: [simulate, --demo, /var/lib/liveinsight-demo]

  setup:
    <<: *job
    command: [setup]
    environment: *single-settings
    depends_on:
      demo: { condition: service_completed_successfully }
      broker: { condition: service_healthy }
      schema-registry: { condition: service_healthy }
      elasticsearch: { condition: service_healthy }
      rabbitmq: { condition: service_healthy }

  # No server waits for this, so one starts whatever becomes of Kibana.
  dashboards:
    <<: *job
    command: [setup, --kibana, "http://kibana:5601"]
    environment: *config
    depends_on:
      demo: { condition: service_completed_successfully }
      kibana: { condition: service_healthy }

  liveinsight:
    build: .
    command: [serve]
    hostname: liveinsight
    restart: unless-stopped
    ports: ["127.0.0.1:8080:8080"]
    environment: *single-settings
    volumes:
      - ./compose:/etc/liveinsight:ro
      - demo:/var/lib/liveinsight-demo:ro
      - liveinsight:/var/lib/liveinsight
      - archive:/var/lib/liveinsight-archive
    depends_on:
      setup: { condition: service_completed_successfully }

  simulator:
    <<: *job
    command: [simulate, --demo, /var/lib/liveinsight-demo, --kafka, "broker:29092"]
    restart: unless-stopped
    environment: *kafka
    depends_on:
      liveinsight: { condition: service_healthy }

  postgres:
    image: postgres:17.6
    profiles: [workers]
    environment:
      POSTGRES_USER: liveinsight
      POSTGRES_PASSWORD: liveinsight
      POSTGRES_DB: liveinsight
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *patience
      # Over TCP, because the server that runs while the database is being created listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, liveinsight]

  workers-setup:
    <<: *job
    profiles: [workers]
    command: [setup]
    environment: *worker-settings
    depends_on:
      postgres: { condition: service_healthy }
      setup: { condition: service_completed_successfully }

  workers-dashboards:
    <<: *job
    profiles: [workers]
    command: [setup, --kibana, "http://kibana:5601"]
    environment:
      <<: *config
      LIVEINSIGHT_ELASTICSEARCH__PREFIX: workers
    depends_on:
      demo: { condition: service_completed_successfully }
      kibana: { condition: service_healthy }

  worker-1:
    <<: *worker
    hostname: worker-1
    ports: ["127.0.0.1:8091:8080"]

  worker-2:
    <<: *worker
    hostname: worker-2
    ports: ["127.0.0.1:8092:8080"]

volumes:
  kafka:
  elasticsearch:
  rabbitmq:
  liveinsight:
  archive:
  demo:
  postgres:
  workers-archive:

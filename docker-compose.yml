# Settings and secrets come from `.env` beside this file. docs/operations.md says how to make it.

# Docker's default keeps every line, and Temporal writes 86 MB a minute while PostgreSQL is down.
x-logging: &logging
  driver: json-file
  options: { max-size: 10m, max-file: '5' }

x-tenure: &tenure
  build: .
  init: true
  env_file: .env
  logging: *logging
  # Longer than a request or an activity is given to finish.
  stop_grace_period: 40s

x-settings: &settings
  DATABASE_URL: postgresql://tenure:${TENURE_DB_PASSWORD:?see docs/operations.md}@postgres/tenure
  TEMPORAL_ADDRESS: temporal:7233
  TEMPORAL_NAMESPACE: tenure
  TEMPORAL_UI_URL: http://127.0.0.1:8233
  TENURE_ADMIN_KEY: ${TENURE_ADMIN_KEY:?see docs/operations.md}
  PUBLIC_URL: ${PUBLIC_URL:?the address at which members reach Tenure}
  HOST: 0.0.0.0
  PORT: 3000
  WORKER_HEALTH_PORT: 3000
  # `.env` holds these too, and Tenure has no use for them.
  POSTGRES_PASSWORD: ''
  TEMPORAL_DB_PASSWORD: ''

x-alive: &alive
  test:
    - CMD
    - node
    - --eval
    - "fetch('http://127.0.0.1:3000/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"
  interval: 15s
  timeout: 5s
  start_period: 60s

services:
  postgres:
    image: postgres:18.7-bookworm
    logging: *logging
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    shm_size: 256mb
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/operations.md}
      TENURE_DB_PASSWORD: ${TENURE_DB_PASSWORD:?see docs/operations.md}
      TEMPORAL_DB_PASSWORD: ${TEMPORAL_DB_PASSWORD:?see docs/operations.md}
    volumes:
      - postgres:/var/lib/postgresql
      - ./deploy/databases.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    healthcheck:
      # Over TCP, which the server does not listen on until its first set-up is done.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=postgres]
      interval: 5s
      retries: 24

  # Temporal must pass through the last patch of each minor version: see docs/operations.md.
  temporal-schema:
    image: temporalio/admin-tools:1.30.10
    logging: *logging
    entrypoint: [sh, /deploy/temporal-schema.sh]
    environment:
      SQL_HOST: postgres
      SQL_PORT: 5432
      SQL_USER: temporal
      SQL_PASSWORD: ${TEMPORAL_DB_PASSWORD:?see docs/operations.md}
    volumes: [./deploy:/deploy:ro]
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.30.10
    logging: *logging
    restart: unless-stopped
    environment:
      DB: postgres12
      DB_PORT: 5432
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${TEMPORAL_DB_PASSWORD:?see docs/operations.md}
      BIND_ON_IP: 0.0.0.0
      # It cannot be changed once the server has started.
      NUM_HISTORY_SHARDS: 128
      DYNAMIC_CONFIG_FILE_PATH: /deploy/temporal.yaml
    volumes: [./deploy:/deploy:ro]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '7233']
      interval: 5s
      retries: 24
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  temporal-namespace:
    image: temporalio/admin-tools:1.30.10
    logging: *logging
    entrypoint: [sh, /deploy/temporal-namespace.sh]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_NAMESPACE: tenure
    volumes: [./deploy:/deploy:ro]
    depends_on:
      temporal: { condition: service_healthy }

  temporal-ui:
    image: temporalio/ui:2.60.1
    logging: *logging
    restart: unless-stopped
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: tenure
    # It has no sign-in.
    ports: ['127.0.0.1:8233:8080']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/']
      interval: 15s
    depends_on:
      temporal: { condition: service_healthy }

  migrate:
    <<: *tenure
    command: [migrate]
    environment: *settings
    depends_on:
      postgres: { condition: service_healthy }

  # It does not wait for Temporal: payments are stored without it.
  api:
    <<: *tenure
    command: [api]
    restart: unless-stopped
    environment: *settings
    # It speaks plain HTTP, and a port that Docker publishes goes round the host's firewall.
    ports: ['${TENURE_PUBLISH_ON:-127.0.0.1}:${PORT:-3000}:3000']
    healthcheck: *alive
    depends_on:
      migrate: { condition: service_completed_successfully }

  worker:
    <<: *tenure
    command: [worker]
    restart: unless-stopped
    environment: *settings
    healthcheck: *alive
    depends_on:
      migrate: { condition: service_completed_successfully }
      temporal-namespace: { condition: service_completed_successfully }

  proxy:
    image: caddy:2.11
    logging: *logging
    profiles: [proxy]
    restart: unless-stopped
    environment:
      PUBLIC_URL: ${PUBLIC_URL:?the address at which members reach Tenure}
    ports: ['80:80', '443:443', '443:443/udp']
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '443']
      interval: 15s
    depends_on: [api]

volumes:
  postgres:
  certificates:

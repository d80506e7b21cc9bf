# The secrets have no defaults. docs/deployment.md shows how to make them.
x-curator: &curator
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  env_file: .env
  environment:
    PROVENANCE_SECRET_KEY: ${PROVENANCE_SECRET_KEY:?set it in .env}
    PROVENANCE_DATABASE_URL: postgresql://provenance:${POSTGRES_PASSWORD:?set it in .env}@postgres/provenance
    PROVENANCE_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis/0
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

services:
  web:
    <<: *curator
    command: [serve, --host, 0.0.0.0, --no-worker]
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["web:/data"]
    # Its health check is the image's.

  worker:
    <<: *curator
    command: [worker]
    volumes: ["worker:/data"]
    healthcheck:
      # This container's worker has written a heartbeat lately.
      test:
        - CMD
        - python
        - -c
        - >-
          import django, provenance_app.broker; django.setup();
          from provenance_app.management.services import has_live_worker;
          raise SystemExit(not has_live_worker())
      interval: 30s
      timeout: 20s
      start_period: 1m

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # Jobs are rows in PostgreSQL and lost messages are sent again, so nothing is saved.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

  postgres:
    image: postgres:15-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: provenance
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that first fills the volume listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, provenance]
      interval: 5s
      start_period: 1m

volumes:
  web:
  worker:
  postgres:

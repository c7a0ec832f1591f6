# See "Docker Compose" in docs/serving.md.
name: twistmark

x-twistmark: &twistmark
  build: .
  init: true
  restart: unless-stopped
  environment:
    TWISTMARK_DATABASE_URL: postgresql://twistmark@postgres/twistmark
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?Put a long random one in the file .env}
    TWISTMARK_BROKER_URL: redis://redis:6379/0
    TWISTMARK_BASE_URL: ${TWISTMARK_BASE_URL:-}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  web:
    <<: *twistmark
    command: serve
    ports: ["${TWISTMARK_PORT:-8000}:8000"]

  worker:
    <<: *twistmark
    command: worker

  redis:
    image: redis:7-alpine
    user: redis
    # Nothing is saved: the web process sends again whatever stays unmarked.
    command: [redis-server, --save, ""]
    restart: unless-stopped

  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: twistmark
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=twistmark]
      interval: 5s
      retries: 24

volumes:
  database:

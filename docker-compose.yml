# See "Docker Compose" in docs/operating.md.
name: twistmark

x-logging: &logging
  driver: local # it rotates the files

x-twistmark: &twistmark
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: *logging
  volumes: ["data:/data"]
  environment:
    TWISTMARK_DATABASE_URL: postgresql://twistmark@postgres/twistmark
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?Put a long random one in the file .env}
    TWISTMARK_BROKER_URL: redis://redis:6379/0
    TWISTMARK_BASE_URL: ${TWISTMARK_BASE_URL:-}
    TWISTMARK_PROXIES: ${TWISTMARK_PROXIES:-0}
    TWISTMARK_WEB_PROCESSES: ${TWISTMARK_WEB_PROCESSES:-2}
    TWISTMARK_BACKUP_DAYS: ${TWISTMARK_BACKUP_DAYS:-7}
    TWISTMARK_ATTACHMENT_QUOTA_MB: ${TWISTMARK_ATTACHMENT_QUOTA_MB:-200}
    TWISTMARK_SMTP_URL: ${TWISTMARK_SMTP_URL:-}
    TWISTMARK_MAIL_FROM: ${TWISTMARK_MAIL_FROM:-}
    TWISTMARK_MAIL_PER_MINUTE: ${TWISTMARK_MAIL_PER_MINUTE:-}
    TWISTMARK_LOG_LEVEL: ${TWISTMARK_LOG_LEVEL:-info}
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *twistmark
    command: [migrate]
    restart: "no"
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }

  web: # its health check is the image's own
    <<: *twistmark
    command: [serve]
    ports: ["${TWISTMARK_PORT:-8000}:8000"]

  worker:
    <<: *twistmark
    command: [worker, --concurrency, "2"]
    healthcheck:
      test: [CMD, twistmark, health]
      interval: 60s
      timeout: 30s

  redis:
    image: redis:7-alpine
    user: redis
    # Nothing is saved: the web server sends again whatever stays undone.
    command: [redis-server, --save, ""]
    restart: unless-stopped
    logging: *logging
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    logging: *logging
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
  data: # backups

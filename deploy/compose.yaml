# Untested. Set POSTGRES_PASSWORD (letters and digits) and GOFRO_SITE_URL, then:
#   docker compose up -d && docker compose exec web gofro adduser admin
x-gofro: &gofro
  build: {context: .., dockerfile: deploy/Dockerfile}
  restart: unless-stopped
  volumes: ["data:/data"]
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_started}
  environment:
    GOFRO_DATABASE_URL: postgresql://gofro:${POSTGRES_PASSWORD:?}@postgres/gofro
    GOFRO_BROKER_URL: redis://redis:6379/0
    GOFRO_SITE_URL: ${GOFRO_SITE_URL:?}
    # The port below is open only to this host, where the reverse proxy runs.
    GOFRO_TRUSTED_PROXY: "*"

services:
  web:
    <<: *gofro
    command: serve --host 0.0.0.0
    ports: ["127.0.0.1:8001:8000"]
  worker:
    <<: *gofro
    command: worker
  postgres:
    image: postgres:15
    restart: unless-stopped
    volumes: ["postgres:/var/lib/postgresql/data"]
    environment: {POSTGRES_USER: gofro, POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?}"}
    healthcheck: {test: pg_isready -h 127.0.0.1 -U gofro, interval: 3s}
  redis:
    image: redis:7
    restart: unless-stopped

volumes: {data: {}, postgres: {}}

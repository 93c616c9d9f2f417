# A cluster of containers on one machine:
#   dosegrain secrets deploy/secrets
#   docker compose -f deploy/compose.yaml up --build --scale silo=3
x-silo: &silo
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    DOSEGRAIN_CLUSTER: redis:6379
    DOSEGRAIN_REDIS_PASSWORD_FILE: /run/secrets/redis-password
    DOSEGRAIN_TOKEN_FILE: /run/secrets/token
    DOSEGRAIN_TLS_CERT: /run/secrets/tls.crt
    DOSEGRAIN_TLS_KEY: /run/secrets/tls.key
    DOSEGRAIN_TLS_CA: /run/secrets/ca.crt
    DOSEGRAIN_WORKERS: "2"
  secrets: [redis-password, token, tls.crt, tls.key, ca.crt]
  depends_on:
    redis:
      condition: service_healthy
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  redis:
    image: redis:7.2
    user: redis
    command:
      - sh
      - -c
      - >-
        exec redis-server --appendonly yes --maxmemory 1gb --maxmemory-policy noeviction
        --requirepass "$$(cat /run/secrets/redis-password)"
    secrets: [redis-password]
    volumes: [campaigns:/data]
    healthcheck:
      test: REDISCLI_AUTH="$$(cat /run/secrets/redis-password)" redis-cli ping | grep -q PONG
      interval: 2s
      retries: 60
    restart: unless-stopped

  # The one silo whose dashboard is published, at http://127.0.0.1:5080.
  dashboard:
    <<: *silo
    ports: ["127.0.0.1:5080:5080"]

  silo: *silo

volumes:
  campaigns: {}

secrets:
  redis-password: {file: secrets/redis-password}
  token: {file: secrets/token}
  tls.crt: {file: secrets/tls.crt}
  tls.key: {file: secrets/tls.key}
  ca.crt: {file: secrets/ca.crt}

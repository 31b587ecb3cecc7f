# docs/deployment.md explains this file. Copy .env.example to .env first.
name: biomapi

x-hardened: &hardened
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  logging:
    driver: local

x-service: &service
  <<: *hardened
  build: .
  env_file: .env
  init: true
  # Longer than SHUTDOWN_TIMEOUT_SECONDS.
  stop_grace_period: 40s
  healthcheck:
    test: [CMD, node, bin/ready.js]
    interval: 5s
    timeout: 5s
    start_period: 60s

# These win over .env, which may also hold addresses meant for `npm start`.
x-settings: &settings
  BIOMAPI_SECRET: ${BIOMAPI_SECRET:?Set BIOMAPI_SECRET in .env}
  HOST: 0.0.0.0
  PORT: '8000'
  PIN_SERVICE_HOST: 0.0.0.0
  PIN_SERVICE_PORT: '8001'
  PIN_SERVICE_URL: http://pin-service:8001
  METRICS_HOST: 0.0.0.0
  METRICS_PORT: '9000'

x-redis-url: &redis-url redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379
x-database-url: &database-url postgres://biomapi:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/biomapi

services:
  proxy:
    <<: *hardened
    image: nginxinc/nginx-unprivileged:1.28-alpine
    depends_on:
      gateway: { condition: service_healthy }
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    ports:
      - '${PROXY_ADDRESS:-127.0.0.1}:${PROXY_PORT:-8000}:8080'
    networks: [edge]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/api/v1/health']
      interval: 10s
      timeout: 5s
    stop_grace_period: 40s
    stop_signal: SIGQUIT
    tmpfs: [/tmp]

  gateway:
    <<: *service
    depends_on:
      pin-service: { condition: service_healthy }
      redis: { condition: service_healthy }
    environment:
      <<: *settings
      REDIS_URL: *redis-url
      TRUST_PROXY: '${TRUST_PROXY:-1}'
    networks: [edge, queue, shares]
    command: [node, dist/apps/gateway/src/main.js]
    deploy:
      replicas: 2

  worker:
    <<: *service
    depends_on:
      pin-service: { condition: service_healthy }
      redis: { condition: service_healthy }
    environment:
      <<: *settings
      REDIS_URL: *redis-url
    networks: [outbound, queue, shares]
    command: [node, dist/apps/worker/src/main.js]
    deploy:
      replicas: 2

  pin-service:
    <<: *service
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      <<: *settings
      DATABASE_URL: *database-url
    networks: [database, shares]
    command: [node, dist/apps/pin-service/src/main.js]
    deploy:
      replicas: 2

  # Off unless COMPOSE_PROFILES=archive. It is published by itself, so no proxy sees the search terms in its URLs.
  archive:
    <<: *service
    profiles: [archive]
    depends_on:
      pin-service: { condition: service_healthy }
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    volumes:
      - ${ARCHIVE_INBOX:-inbox}:/inbox
    environment:
      <<: *settings
      ARCHIVE_INBOX: /inbox
      ARCHIVE_PORT: '8010'
      DATABASE_URL: *database-url
      REDIS_URL: *redis-url
      # For the links of its BiomPINs, where there is no PUBLIC_URL.
      PORT: '${PROXY_PORT:-8000}'
      TRUST_PROXY: '${ARCHIVE_PROXIES:-0}'
    ports:
      - '${ARCHIVE_ADDRESS:-127.0.0.1}:${ARCHIVE_PORT:-8010}:8010'
    networks: [outbound, database, queue, shares]
    command: [node, dist/apps/archive/src/main.js]

  redis:
    <<: *hardened
    image: redis:7.2-alpine
    volumes:
      - redis:/data
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    networks: [queue]
    # With eviction, a full Redis would drop accepted jobs and used quota without a word.
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
      - --appendonly
      - 'yes'
      - --maxmemory
      - 2gb
      - --maxmemory-policy
      - noeviction
    healthcheck:
      test: [CMD-SHELL, 'redis-cli ping | grep -q PONG']
      interval: 5s
      timeout: 5s
      start_period: 60s
    user: redis

  postgres:
    <<: *hardened
    image: postgres:17.6-bookworm
    volumes:
      - postgres:/var/lib/postgresql/data
    environment:
      POSTGRES_USER: biomapi
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    networks: [database]
    healthcheck:
      # Over TCP, since the socket already answers while the database is first being made.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, biomapi]
      interval: 5s
      timeout: 5s
      start_period: 60s
    tmpfs: [/tmp, '/var/run/postgresql:mode=1777']
    user: postgres

# The pin-service and the stores have no way out. Only the pin-service and the archive can reach Postgres.
networks:
  edge: {}
  outbound: {}
  queue: { internal: true }
  shares: { internal: true }
  database: { internal: true }

volumes:
  redis: {}
  postgres: {}
  inbox: {}

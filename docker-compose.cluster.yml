# Two game servers behind nginx: docker compose -f docker-compose.cluster.yml up
# Settings go in .env; see docs/hosting.md. It needs Compose 2.24.
# SITE is the HOST[:PORT][/PATH] of the WebSockets. By default it is the address at which a player opened the game.

x-logging: &logging
  driver: json-file
  options:
    max-size: 10m
    max-file: "3"

x-game: &game
  build: .
  init: true
  restart: unless-stopped
  logging: *logging
  # Datagrams pass the proxy by. If NECKING_PORT hides that on one address, they are off until NECKING_UDP_ADDRESS is set.
  entrypoint:
    - sh
    - -c
    - case "$$NECKING_UDP_ADDRESS@${NECKING_HOST:+${NECKING_HOST}:}${NECKING_PORT:-${PORT:-2567}}" in @0.0.0.0:*|@:::*) ;; @*:*) export NECKING_UDP_PORT=off;; esac; exec necking "$$@"
    - necking
  command: ["serve"]
  env_file:
    - path: .env
      required: false
  # Leaves room for a NECKING_DRAIN_SECONDS of up to 300. A server exits as soon as it is done.
  stop_grace_period: 330s
  depends_on:
    redis:
      condition: service_healthy
    postgres:
      condition: service_healthy

x-settings: &settings
  NECKING_REDIS_URL: ${NECKING_REDIS_URL:-redis://redis:6379}
  NECKING_DATABASE_URL: ${NECKING_DATABASE_URL:-postgres://necking@postgres:5432/necking}
  # Not in the URL, where a / or a # in it would need encoding.
  PGPASSWORD: ${POSTGRES_PASSWORD:-necking}
  NECKING_TRUST_PROXY: ${NECKING_TRUST_PROXY:-true}
  # Matches are suspended at once, and the other server takes them.
  NECKING_DRAIN_SECONDS: ${NECKING_DRAIN_SECONDS:-0}
  # The container's own places. ASKED_ lets the server say so if .env names others.
  NECKING_PORT: "2567"
  NECKING_HOST: ""
  NECKING_UDP_HOST: ""
  NECKING_UDP_PUBLISH: ""
  NECKING_DATA_DIR: /data
  ASKED_NECKING_UDP_PORT: ${NECKING_UDP_PORT:-}
  ASKED_NECKING_UDP_HOST: ${NECKING_UDP_HOST:-}
  ASKED_NECKING_DATA_DIR: ${NECKING_DATA_DIR:-}
  ASKED_NECKING_PUBLIC_ADDRESS: ${NECKING_PUBLIC_ADDRESS:-}
  # These come from the shell too.
  NECKING_UDP_ADDRESS:
  NECKING_SITE_URL:
  NECKING_PASSWORD:
  NECKING_TUNING:
  NECKING_ADMIN_TOKEN:
  NECKING_WORD_LIST:
  NECKING_SERVER_NAME:
  NECKING_SERVER_MESSAGE:
  NECKING_MAX_LOAD:
  NECKING_MAX_MATCHES:
  NECKING_MAX_SLEEPING_PARTIES:
  NECKING_MAX_SPECTATORS:
  NECKING_RATE_LIMIT:
  NECKING_MAX_CONNECTIONS:
  NECKING_RECONNECT_SECONDS:
  NECKING_READY_SECONDS:
  NECKING_UNATTENDED_SECONDS:
  NECKING_WAITING_SECONDS:
  NECKING_REMATCH_SECONDS:
  NECKING_REPLAY_DAYS:
  NECKING_REPLAY_MEGABYTES:
  NECKING_ALLOW_ORIGIN:
  NECKING_CLIENT_DIR:
  NECKING_LOG_LEVEL:

services:
  proxy:
    image: nginx:stable-alpine
    restart: unless-stopped
    logging: *logging
    ports:
      - "${NECKING_HOST:+${NECKING_HOST}:}${NECKING_PORT:-${PORT:-2567}}:2567"
    volumes:
      - ./proxies/nginx-main.conf:/etc/nginx/nginx.conf:ro
      - ./proxies/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    ulimits:
      nofile: 65536
    depends_on:
      - one
      - two

  one:
    <<: *game
    environment:
      <<: *settings
      NECKING_PUBLIC_ADDRESS: ${SITE:-}/one
      NECKING_UDP_PORT: "2568"
    ports:
      - "2568:2568/udp"
    # Holds results only while PostgreSQL is down.
    volumes:
      - one:/data

  two:
    <<: *game
    environment:
      <<: *settings
      NECKING_PUBLIC_ADDRESS: ${SITE:-}/two
      NECKING_UDP_PORT: "2569"
    ports:
      - "2569:2569/udp"
    volumes:
      - two:/data

  # Needs no volume: the game servers write everything again after it restarts.
  redis:
    image: redis:7-alpine
    command: ["redis-server", "--save", ""]
    restart: unless-stopped
    logging: *logging
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    logging: *logging
    environment:
      POSTGRES_USER: necking
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-necking}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "necking"]
      interval: 5s

volumes:
  one:
  two:
  postgres:

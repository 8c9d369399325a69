# One server over plain HTTP. Its settings go in .env; see docs/hosting.md. It needs Compose 2.24.

services:
  necking:
    build: .
    init: true
    restart: unless-stopped
    ports:
      - "${NECKING_HOST:+${NECKING_HOST}:}${NECKING_PORT:-${PORT:-2567}}:2567"
      - "${NECKING_HOST:+${NECKING_HOST}:}${NECKING_PORT:-${PORT:-2567}}:2567/udp"
      # A second way in for datagrams, for when NECKING_PORT hides the server behind a proxy. Unset, it stays on loopback.
      - "${NECKING_UDP_PUBLISH:-127.0.0.1:}:2567/udp"
    env_file:
      - path: .env
        required: false
    environment:
      # Matches are suspended at once, and resume when the new container starts.
      NECKING_DRAIN_SECONDS: ${NECKING_DRAIN_SECONDS:-0}
      # The container's own places. ASKED_ lets the server say so if .env names others.
      NECKING_PORT: "2567"
      NECKING_HOST: ""
      NECKING_UDP_HOST: ""
      NECKING_UDP_PUBLISH: ""
      NECKING_DATA_DIR: /data
      NECKING_UDP_PORT: ""
      ASKED_NECKING_UDP_PORT: ${NECKING_UDP_PORT:-}
      ASKED_NECKING_UDP_HOST: ${NECKING_UDP_HOST:-}
      ASKED_NECKING_DATA_DIR: ${NECKING_DATA_DIR:-}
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
      NECKING_TRUST_PROXY:
      NECKING_ALLOW_ORIGIN:
      NECKING_DATABASE_URL:
      NECKING_REDIS_URL:
      NECKING_PUBLIC_ADDRESS:
      NECKING_CLIENT_DIR:
      NECKING_LOG_LEVEL:
    volumes:
      - data:/data
    # Leaves room for a NECKING_DRAIN_SECONDS of up to 300. The server exits as soon as it is done.
    stop_grace_period: 330s
    logging:
      driver: json-file
      options:
        max-size: 10m
        max-file: "3"

volumes:
  data:

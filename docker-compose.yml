services:
  necking:
    build: .
    init: true
    restart: unless-stopped
    ports:
      - "${NECKING_PORT:-2567}:2567"
      - "${NECKING_PORT:-2567}:2567/udp"
      # A second way in for datagrams, for when NECKING_PORT hides the server behind a proxy. Unset, it stays on loopback.
      - "${NECKING_UDP_PUBLISH:-127.0.0.1:}:2567/udp"
    # Taken from the shell, or from a .env file beside this one, where they are set. See docs/hosting-reference.md.
    environment:
      # Matches are suspended at once, and resume when the new container starts.
      - NECKING_DRAIN_SECONDS=${NECKING_DRAIN_SECONDS:-0}
      - NECKING_SITE_URL
      - NECKING_UDP_ADDRESS
      - NECKING_PASSWORD
      - NECKING_ADMIN_TOKEN
      - NECKING_SERVER_NAME
      - NECKING_SERVER_MESSAGE
      - NECKING_WORD_LIST
      - NECKING_MAX_LOAD
      - NECKING_MAX_MATCHES
      - NECKING_RATE_LIMIT
      - NECKING_TRUST_PROXY
      - NECKING_REPLAY_DAYS
      - NECKING_REPLAY_MEGABYTES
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

# One server with automatic HTTPS: put DOMAIN=play.example.org in .env, then
#   docker compose -f docker-compose.https.yml up -d
# It uses the same data as docker-compose.yml. See docs/hosting.md.

x-logging: &logging
  driver: json-file
  options:
    max-size: 10m
    max-file: "3"

services:
  caddy:
    image: caddy:2-alpine
    restart: unless-stopped
    logging: *logging
    ports:
      - "80:80"
      - "443:443"
      - "443:443/udp"
    environment:
      - DOMAIN=${DOMAIN:?Put DOMAIN=play.example.org, with your own domain, in .env}
    volumes:
      - ./proxies/Caddyfile:/etc/caddy/Caddyfile:ro
      # Its certificates, of which only a few are issued a week.
      - caddy:/data
    depends_on:
      - necking

  necking:
    build: .
    init: true
    restart: unless-stopped
    logging: *logging
    # Only datagrams come here directly. With TCP published too, anyone could claim any address.
    ports:
      - "2567:2567/udp"
    environment:
      - NECKING_SITE_URL=https://${DOMAIN:-}
      - NECKING_TRUST_PROXY=true
      - NECKING_UDP_ADDRESS=${DOMAIN:-}
      - NECKING_DRAIN_SECONDS=${NECKING_DRAIN_SECONDS:-0}
      - NECKING_PASSWORD
      - NECKING_ADMIN_TOKEN
      - NECKING_SERVER_NAME
      - NECKING_SERVER_MESSAGE
      - NECKING_WORD_LIST
      - NECKING_MAX_LOAD
      - NECKING_MAX_MATCHES
      - NECKING_RATE_LIMIT
      - NECKING_REPLAY_DAYS
      - NECKING_REPLAY_MEGABYTES
    volumes:
      - data:/data
    # Leaves room for a NECKING_DRAIN_SECONDS of up to 300. The server exits as soon as it is done.
    stop_grace_period: 330s

volumes:
  data:
  caddy:

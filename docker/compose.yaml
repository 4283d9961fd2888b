name: keyrail

services:
  keyrail:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: keyrail
    ports:
      - "127.0.0.1:7420:7420"
    environment:
      # Passed on from your shell if set. With neither, the server makes a token and keeps it in /data/token.
      - KEYRAIL_TOKEN
      - KEYRAIL_NO_AUTH
      # With KEYRAIL_NO_AUTH, the names that the server answers to beside localhost and IP addresses.
      - KEYRAIL_ALLOWED_HOST=${KEYRAIL_ALLOWED_HOST:-keyrail,host.docker.internal}
    volumes:
      - data:/data
    cap_drop:
      - ALL
    restart: unless-stopped

volumes:
  data:

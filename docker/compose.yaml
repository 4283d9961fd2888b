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
    volumes:
      - data:/data
    cap_drop:
      - ALL
    restart: unless-stopped

volumes:
  data:

# PostgreSQL, two replicas, and nginx for TLS and balancing. docs/docker.md says how to start it.
name: keyrail-team

x-replica: &replica
  build:
    context: ../..
    dockerfile: docker/Dockerfile
  environment:
    KEYRAIL_DATABASE: postgresql://keyrail@postgres/keyrail
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    KEYRAIL_TOKEN: ${KEYRAIL_TOKEN:?Set KEYRAIL_TOKEN}
    KEYRAIL_READ_TOKEN: ${KEYRAIL_READ_TOKEN:-}
    KEYRAIL_LOG_FORMAT: json
    # This nginx keeps a separate copy of a reply for each token.
    KEYRAIL_PUBLIC_CACHE: "true"
  networks:
    default:
      aliases:
        - replicas
  depends_on:
    postgres:
      condition: service_healthy
  cap_drop:
    - ALL
  restart: unless-stopped

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: keyrail
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that only sets up a new database listens on a Unix socket.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "keyrail"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  keyrail-1: *replica
  keyrail-2: *replica

  nginx:
    image: nginx:stable
    ports:
      - "${KEYRAIL_PUBLISH:-127.0.0.1:7443}:443"
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - ./tls:/etc/nginx/tls:ro
    depends_on:
      keyrail-1:
        condition: service_healthy
      keyrail-2:
        condition: service_healthy
    restart: unless-stopped

volumes:
  database:

# Needs three secrets in the environment or in .env; docs/settings.md shows how to make them.
services:
  keyloft:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - '127.0.0.1:7380:7380'
    environment:
      KEYLOFT_DATABASE_URL: postgres://keyloft:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres:5432/keyloft
      KEYLOFT_ROOT_KEY: ${KEYLOFT_ROOT_KEY:?set KEYLOFT_ROOT_KEY}
      KEYLOFT_ADMIN_KEY: ${KEYLOFT_ADMIN_KEY:?set KEYLOFT_ADMIN_KEY}
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:7380/readyz').then((r) => process.exit(+!r.ok), () => process.exit(1))
      interval: 10s
      timeout: 5s
      start_period: 30s

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: keyloft
      POSTGRES_DB: keyloft
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, which the image's temporary first-start server does not offer.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, keyloft]
      interval: 2s
      timeout: 3s
      retries: 30

volumes:
  database:

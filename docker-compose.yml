# deploy/make-secrets.sh
# docker compose up --build --scale silo=3
#
# Page and HTTP API: http://127.0.0.1:5080    Grafana: http://127.0.0.1:3000    Prometheus: http://127.0.0.1:9090

x-frrgrid: &frrgrid
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment:
    FRRGRID_REDIS: redis:6379
    FRRGRID_REDIS_PASSWORD_FILE: /run/secrets/redis-password
    FRRGRID_TOKEN_FILE: /run/secrets/token
    FRRGRID_TLS_CERT: /run/secrets/cert.pem
    FRRGRID_TLS_KEY: /run/secrets/key.pem
    FRRGRID_TLS_CA: /run/secrets/ca.pem
    FRRGRID_ADVERTISE: auto
    FRRGRID_WORKERS: ${FRRGRID_WORKERS:-2}
  secrets: [redis-password, token, cert.pem, key.pem, ca.pem]
  cap_drop: [ALL]
  depends_on:
    redis:
      condition: service_healthy

x-silo: &silo
  <<: *frrgrid
  # A silo that the others have voted out exits, and must be started again.
  restart: unless-stopped
  stop_grace_period: 35s
  networks:
    default:
      aliases: [silos]

services:
  redis:
    image: redis:7.2-alpine
    command: [redis-server, /run/secrets/redis.conf]
    secrets: [redis.conf]
    volumes: ["redis:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q NOAUTH"]
      interval: 2s
      retries: 30

  # A silo like the others, apart only because one port cannot be published for several containers.
  front:
    <<: *silo
    ports: ["127.0.0.1:5080:5080"]

  silo:
    <<: *silo

  # docker compose run --rm cli synth examples/backbone.gml -k 2 --redis redis:6379
  cli:
    <<: *frrgrid
    profiles: [cli]
    command: [--help]
    working_dir: /data
    volumes: [".:/data"]

  prometheus:
    image: prom/prometheus:v2.53.4
    volumes:
      - ./deploy/prometheus/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus
    secrets:
      - source: token
        target: /etc/prometheus/token
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.6.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/cluster-health.json
    secrets: [grafana-password]
    volumes:
      - ./deploy/grafana:/etc/grafana/provisioning:ro
      - ./dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]
    restart: unless-stopped

secrets:
  token: {file: deploy/secrets/token}
  redis-password: {file: deploy/secrets/redis-password}
  redis.conf: {file: deploy/secrets/redis.conf}
  grafana-password: {file: deploy/secrets/grafana-password}
  cert.pem: {file: deploy/secrets/cert.pem}
  key.pem: {file: deploy/secrets/key.pem}
  ca.pem: {file: deploy/secrets/ca.pem}

volumes:
  redis:
  prometheus:
  grafana:

# `docker compose up`, then open http://localhost:3000. See docs/cluster.md.
name: simcluster

x-simcluster: &simcluster
  build: {context: ., dockerfile: deploy/Dockerfile}
  environment:
    # Redis is not published. To choose the password, set this variable in your shell or in .env.
    SIMCLUSTER_REDIS_PASSWORD: &password ${SIMCLUSTER_REDIS_PASSWORD:-simcluster-demo}
  # An evicted silo exits with code 1, and must come back as a new one. The demo starts again when it ends.
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  redis:
    image: redis:7.2-alpine
    command: [redis-server, --port, "6379", --requirepass, *password, --appendonly, "yes", --save, "", --maxmemory-policy, noeviction]
    environment:
      REDISCLI_AUTH: *password
    volumes: ["redis:/data"]
    healthcheck:
      # After a disk error Redis refuses PING, though it can still be read.
      test: [CMD, redis-cli, -e, -p, "6379", dbsize]
      interval: 2s
      # Reading back the checkpoints of a large run takes a while.
      start_period: 5m
    restart: unless-stopped
    stop_grace_period: 1m

  silo:
    <<: *simcluster
    command: [serve, --redis, "redis:6379", --advertise, auto, --silo-port, "11111", --gateway-port, "30000", --http, "0.0.0.0:9464"]
    deploy: {replicas: 2}
    depends_on:
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, curl, --fail, --silent, --show-error, "http://127.0.0.1:9464/healthz"]
      interval: 5s
      timeout: 5s
      start_period: 5m
    # A silo saves its shards before it leaves.
    stop_grace_period: 2m

  demo:
    <<: *simcluster
    # The script finishes a demo that was interrupted, instead of starting a second one beside it.
    entrypoint: [sh, /etc/simcluster/demo.sh]
    command: [demo, /etc/simcluster/demo.yaml, /runs/demo, "redis:6379", --http, "0.0.0.0:9464"]
    volumes: ["runs:/runs"]
    ports: ["127.0.0.1:9464:9464"]
    depends_on:
      silo: {condition: service_healthy}

  prometheus:
    build: deploy/prometheus
    # Every `up` then takes in any change to its files.
    pull_policy: build
    volumes: ["prometheus:/prometheus"]
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    build: deploy/grafana
    pull_policy: build
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  redis:
  runs:
  prometheus:

# Compose builds this. The files are copied in, because Prometheus's user cannot read a mount from a checkout that is private.
FROM prom/prometheus:v3.5.0
COPY --chown=65534:65534 prometheus.yml /etc/prometheus/prometheus.yml
COPY --chown=65534:65534 alerts.yml /etc/prometheus/alerts.yml

# Compose builds this. The files are copied in, because Grafana's user cannot read a mount from a checkout that is private.
FROM grafana/grafana:12.3.1
COPY --chown=472:0 grafana.ini /etc/grafana/grafana.ini
COPY --chown=472:0 datasource.yml /etc/grafana/provisioning/datasources/simcluster.yml
COPY --chown=472:0 provider.yml /etc/grafana/provisioning/dashboards/simcluster.yml
COPY --chown=472:0 dashboards /etc/grafana/dashboards

# `kubectl apply -k deploy`, then make the two Secrets. See docs/cluster.md.
# This file is here, and not in kubernetes/, because kustomize reads no file above its own folder.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: simcluster

images:
  # Name your own registry's copy of the image here.
  - {name: simcluster, newName: simcluster, newTag: local}

resources:
  - kubernetes/namespace.yaml
  - kubernetes/network-policies.yaml
  - kubernetes/redis.yaml
  - kubernetes/silo.yaml
  - kubernetes/client.yaml
  - kubernetes/demo.yaml
  - kubernetes/prometheus.yaml
  - kubernetes/grafana.yaml

configMapGenerator:
  - {name: demo, files: [demo.yaml, demo.sh]}
  - {name: prometheus, files: [prometheus/prometheus.yml, prometheus/alerts.yml]}
  - {name: grafana, files: [grafana/grafana.ini, grafana/datasource.yml, grafana/provider.yml]}
  - {name: dashboards, files: [grafana/dashboards/learning.json, grafana/dashboards/chain.json, grafana/dashboards/cluster-health.json]}

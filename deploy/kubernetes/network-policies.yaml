# Redis and the silos also ask for a certificate, but only these rules guard the pages. They need a network plugin that enforces them.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: closed-by-default}
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: redis}
spec:
  podSelector: {matchLabels: {app: redis}}
  ingress:
    - from: [{podSelector: {matchExpressions: [{key: app, operator: In, values: [silo, client, demo]}]}}]
      ports: [{port: 6379}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: silo}
spec:
  podSelector: {matchLabels: {app: silo}}
  ingress:
    - from: [{podSelector: {matchLabels: {app: silo}}}]
      ports: [{port: 11111}]
    - from: [{podSelector: {matchExpressions: [{key: app, operator: In, values: [client, demo]}]}}]
      ports: [{port: 30000}]
    - from: [{podSelector: {matchLabels: {app: prometheus}}}]
      ports: [{port: 9464}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: prometheus}
spec:
  podSelector: {matchLabels: {app: prometheus}}
  ingress:
    - from: [{podSelector: {matchLabels: {app: grafana}}}]
      ports: [{port: 9090}]

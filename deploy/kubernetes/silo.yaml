# Headless, so that Prometheus finds every silo. Silos and clients find each other through Redis.
apiVersion: v1
kind: Service
metadata: {name: silo}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: silo}
  ports: [{name: http, port: 9464}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: silo}
spec:
  replicas: 2
  # A new silo joins before an old one leaves, so there is always memory for the shards.
  strategy: {rollingUpdate: {maxSurge: 1, maxUnavailable: 0}}
  selector: {matchLabels: {app: silo}}
  template:
    metadata: {labels: {app: silo}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
      # A silo saves its shards before it leaves.
      terminationGracePeriodSeconds: 120
      containers:
        - name: silo
          image: simcluster
          args: [
            serve, --advertise, $(POD_IP), --silo-port, "11111", --gateway-port, "30000", --http, "0.0.0.0:9464",
            --redis, "rediss://simcluster@redis:6379",
            --redis-ca, /tls/ca.crt, --tls-cert, /tls/tls.crt, --tls-key, /tls/tls.key, --tls-ca, /tls/ca.crt,
          ]
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - name: SIMCLUSTER_REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: redis, key: password}}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: http, containerPort: 9464}
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, timeoutSeconds: 5, failureThreshold: 150}
          readinessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5}
          # Patient, because a full garbage collection of a large silo takes seconds.
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 10, failureThreshold: 12}
          # A run is refused unless it fits in the silos' memory limits.
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}, {name: tls, mountPath: /tls}]
      volumes: [{name: tmp, emptyDir: {}}, {name: tls, secret: {secretName: tls}}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: silo}
spec:
  maxUnavailable: 1
  selector: {matchLabels: {app: silo}}

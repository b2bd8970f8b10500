# Plays the demo again each time it ends. Scale it to 0 before you measure anything.
apiVersion: apps/v1
kind: Deployment
metadata: {name: demo}
spec:
  # Two demo pods at once would cancel each other's runs.
  strategy: {type: Recreate}
  selector: {matchLabels: {app: demo}}
  template:
    metadata: {labels: {app: demo}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: demo
          image: simcluster
          command: [sh, /etc/simcluster/demo.sh]
          args: [
            demo, /etc/simcluster/demo.yaml, /runs/demo, "rediss://simcluster@redis:6379",
            --redis-ca, /tls/ca.crt, --tls-cert, /tls/tls.crt, --tls-key, /tls/tls.key, --tls-ca, /tls/ca.crt,
          ]
          env:
            - name: SIMCLUSTER_REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: redis, key: password}}
          resources:
            requests: {cpu: 50m, memory: 256Mi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: scenario, mountPath: /etc/simcluster}
            - {name: runs, mountPath: /runs}
            - {name: tmp, mountPath: /tmp}
            - {name: tls, mountPath: /tls}
      volumes:
        - {name: scenario, configMap: {name: demo}}
        - {name: runs, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
        - {name: tls, secret: {secretName: tls}}

apiVersion: v1
kind: Service
metadata: {name: redis}
spec:
  selector: {app: redis}
  ports: [{name: redis, port: 6379}]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: redis}
spec:
  serviceName: redis
  selector: {matchLabels: {app: redis}}
  template:
    metadata: {labels: {app: redis}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 999, runAsGroup: 999, fsGroup: 999, seccompProfile: {type: RuntimeDefault}}
      terminationGracePeriodSeconds: 60
      containers:
        - name: redis
          image: redis:7.2-alpine
          args: [
            redis-server, --appendonly, "yes", --save, "", --maxmemory-policy, noeviction,
            --port, "0", --tls-port, "6379", --tls-cert-file, /tls/tls.crt, --tls-key-file, /tls/tls.key, --tls-ca-cert-file, /tls/ca.crt,
            --requirepass, $(REDISCLI_AUTH),
            --user, simcluster, "on", ">$(SIMCLUSTER_REDIS_PASSWORD)", "~simcluster/*", +echo, +info, +hget, +hgetall, +hexists,
            +hset, +hsetnx, +hmset, +hdel, +del, +watch, +unwatch, +multi, +exec, +eval, +evalsha, +script|load,
          ]
          env:
            - name: REDISCLI_AUTH
              valueFrom: {secretKeyRef: {name: redis, key: admin-password}}
            - name: SIMCLUSTER_REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: redis, key: password}}
          ports: [{name: redis, containerPort: 6379}]
          readinessProbe:
            # After a disk error Redis refuses PING, but it can still be read, and clients must reach it to say what is wrong.
            exec: {command: [redis-cli, -e, -p, "6379", --tls, --cert, /tls/tls.crt, --key, /tls/tls.key, --cacert, /tls/ca.crt, dbsize]}
            periodSeconds: 2
            timeoutSeconds: 5
          # It holds every checkpoint in memory, so it has no limit at which it would be killed.
          resources:
            requests: {cpu: 250m, memory: 1Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: data, mountPath: /data}, {name: tls, mountPath: /tls}]
      volumes: [{name: tls, secret: {secretName: tls}}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 20Gi}}

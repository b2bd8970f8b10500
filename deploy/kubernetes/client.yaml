# An idle pod, client-0, from which to submit your own runs. A client must reach every silo, which a forwarded port does not.
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: client}
spec:
  serviceName: client
  selector: {matchLabels: {app: client}}
  template:
    metadata: {labels: {app: client}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
      terminationGracePeriodSeconds: 1
      containers:
        - name: client
          image: simcluster
          command: [sleep, infinity]
          env:
            - name: SIMCLUSTER_REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: redis, key: password}}
            # The flags that reach the cluster, as in `simcluster status $CLUSTER`.
            - name: CLUSTER
              value: >-
                --redis rediss://simcluster@redis:6379
                --redis-ca /tls/ca.crt --tls-cert /tls/tls.crt --tls-key /tls/tls.key --tls-ca /tls/ca.crt
          resources:
            requests: {cpu: 50m, memory: 256Mi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: runs, mountPath: /runs}
            - {name: tmp, mountPath: /tmp}
            - {name: tls, mountPath: /tls}
      volumes: [{name: tmp, emptyDir: {}}, {name: tls, secret: {secretName: tls}}]
  volumeClaimTemplates:
    - metadata: {name: runs}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 10Gi}}

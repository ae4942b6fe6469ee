apiVersion: v1
kind: Service
metadata:
  name: frrgrid-redis
spec:
  selector: {app.kubernetes.io/name: frrgrid-redis}
  ports:
    - {name: redis, port: 6379}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: frrgrid-redis
spec:
  serviceName: frrgrid-redis
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: frrgrid-redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: frrgrid-redis}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: redis:7.2-alpine
          command: [redis-server, /run/secrets/frrgrid/redis.conf, --dir, /data]
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            tcpSocket: {port: redis}
          resources:
            requests: {cpu: 250m, memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: secrets, mountPath: /run/secrets/frrgrid, readOnly: true}
      volumes:
        - name: secrets
          secret:
            secretName: frrgrid
            items:
              - {key: redis.conf, path: redis.conf}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}

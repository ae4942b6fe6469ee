apiVersion: v1
kind: Service
metadata:
  name: frrgrid
spec:
  selector: {app.kubernetes.io/name: frrgrid}
  ports:
    - {name: http, port: 5080}
---
# One address for each silo, for Prometheus. A silo that is not ready is worth watching too.
apiVersion: v1
kind: Service
metadata:
  name: silos
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: frrgrid}
  ports:
    - {name: http, port: 5080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: frrgrid
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: frrgrid}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: frrgrid
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: frrgrid}
  template:
    metadata:
      labels: {app.kubernetes.io/name: frrgrid}
    spec:
      automountServiceAccountToken: false
      # The services' own variables would start with FRRGRID_ too.
      enableServiceLinks: false
      # Time to drain for 20 s and then leave the cluster.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: silo
          image: frrgrid
          env:
            - {name: FRRGRID_REDIS, value: "frrgrid-redis:6379"}
            - {name: FRRGRID_REDIS_PASSWORD_FILE, value: /run/secrets/frrgrid/redis-password}
            - {name: FRRGRID_TOKEN_FILE, value: /run/secrets/frrgrid/token}
            - {name: FRRGRID_TLS_CERT, value: /run/secrets/frrgrid/cert.pem}
            - {name: FRRGRID_TLS_KEY, value: /run/secrets/frrgrid/key.pem}
            - {name: FRRGRID_TLS_CA, value: /run/secrets/frrgrid/ca.pem}
            - {name: FRRGRID_SILO_PORT, value: "11111"}
            - {name: FRRGRID_GATEWAY_PORT, value: "30000"}
            - name: FRRGRID_ADVERTISE
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: FRRGRID_WORKERS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
          ports:
            - {name: http, containerPort: 5080}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          # No CPU limit: a throttled silo misses its probes and is voted out.
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /run/secrets/frrgrid, readOnly: true}
            - {name: uploads, mountPath: /tmp}
      volumes:
        - name: uploads
          emptyDir: {}
        - name: secrets
          secret:
            secretName: frrgrid

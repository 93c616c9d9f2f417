# The silos. They need the secret "dosegrain" and an image built from deploy/Dockerfile.
# See docs/operations/cluster.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: dosegrain
spec:
  replicas: 3
  selector:
    matchLabels: {app.kubernetes.io/name: dosegrain}
  template:
    metadata:
      labels: {app.kubernetes.io/name: dosegrain}
    spec:
      # A silo leaves within 15 s of SIGTERM.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: silo
          image: dosegrain:1.2.0
          args: [serve]
          env:
            - name: DOSEGRAIN_ADDRESS
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - {name: DOSEGRAIN_CLUSTER, value: "dosegrain-redis:6379"}
            - {name: DOSEGRAIN_REDIS_PASSWORD_FILE, value: /run/secrets/redis-password}
            - {name: DOSEGRAIN_TOKEN_FILE, value: /run/secrets/token}
            - {name: DOSEGRAIN_TLS_CERT, value: /run/secrets/tls.crt}
            - {name: DOSEGRAIN_TLS_KEY, value: /run/secrets/tls.key}
            - {name: DOSEGRAIN_TLS_CA, value: /run/secrets/ca.crt}
            - {name: DOSEGRAIN_LOG_FORMAT, value: json}
            # As many as the cores requested below. A CPU limit would throttle the membership probes too.
            - {name: DOSEGRAIN_WORKERS, value: "4"}
          ports:
            - {name: http, containerPort: 5080}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          resources:
            requests: {cpu: "4", memory: 512Mi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: secrets, mountPath: /run/secrets, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: secrets
          secret: {secretName: dosegrain}
        - name: scratch
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: dosegrain
spec:
  selector: {app.kubernetes.io/name: dosegrain}
  ports:
    - {name: http, port: 5080, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dosegrain
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: dosegrain}

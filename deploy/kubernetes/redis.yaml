# Redis holds the membership and every campaign, so it needs its volume and its append-only file.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dosegrain-redis
spec:
  serviceName: dosegrain-redis
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: dosegrain-redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: dosegrain-redis}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: redis:7.2
          command:
            - sh
            - -c
            # Half the limit below: rewriting the append-only file can take as much again.
            - >-
              exec redis-server --appendonly yes --maxmemory 1gb --maxmemory-policy noeviction
              --requirepass "`cat /run/secrets/redis-password`"
          ports:
            - {name: redis, containerPort: 6379}
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          readinessProbe:
            tcpSocket: {port: redis}
            periodSeconds: 2
          livenessProbe:
            tcpSocket: {port: redis}
            periodSeconds: 10
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: campaigns, mountPath: /data}
            - {name: secrets, mountPath: /run/secrets, readOnly: true}
      volumes:
        - name: secrets
          secret:
            secretName: dosegrain
            items:
              - {key: redis-password, path: redis-password}
  volumeClaimTemplates:
    - metadata:
        name: campaigns
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 8Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: dosegrain-redis
spec:
  selector: {app.kubernetes.io/name: dosegrain-redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}

apiVersion: apps/v1
kind: Deployment
metadata:
  name: archive
spec:
  replicas: 2
  selector:
    matchLabels: { app: archive }
  template:
    metadata:
      labels: { app: archive }
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: archive }
      containers:
        - name: service
          command: [node, dist/apps/archive/src/main.js]
          env:
            - { name: ARCHIVE_PORT, value: '8010' }
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef: { name: biomapi-stores, key: DATABASE_URL }
            - name: REDIS_URL
              valueFrom:
                secretKeyRef: { name: biomapi-stores, key: REDIS_URL }
          ports:
            - { name: http, containerPort: 8010 }
          resources:
            requests: { cpu: '1', memory: 1Gi }
            # Room for two reading processes at their largest, and a bulk download.
            limits: { memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: archive
spec:
  selector: { app: archive }
  ports:
    - { name: http, port: 8010, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: archive
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: archive }

apiVersion: apps/v1
kind: Deployment
metadata:
  name: pin-service
spec:
  selector:
    matchLabels: { app: pin-service }
  template:
    metadata:
      labels: { app: pin-service }
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: pin-service }
      containers:
        - name: service
          command: [node, dist/apps/pin-service/src/main.js]
          env:
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef: { name: biomapi-stores, key: DATABASE_URL }
          ports:
            - { name: http, containerPort: 8001 }
          resources:
            requests: { cpu: '1', memory: 256Mi }
            # At most three hashes of 32 MiB run at once.
            limits: { memory: 512Mi }
---
apiVersion: v1
kind: Service
metadata:
  name: pin-service
spec:
  selector: { app: pin-service }
  ports:
    - { name: http, port: 8001, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pin-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: pin-service }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pin-service
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: pin-service }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }

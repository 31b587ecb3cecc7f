apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  selector:
    matchLabels: { app: worker }
  template:
    metadata:
      labels: { app: worker }
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: worker }
      containers:
        - name: service
          command: [node, dist/apps/worker/src/main.js]
          env:
            - name: REDIS_URL
              valueFrom:
                secretKeyRef: { name: biomapi-stores, key: REDIS_URL }
          resources:
            requests: { cpu: '2', memory: 2Gi }
            # Room for two OCR processes at their largest.
            limits: { memory: 4Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: worker }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: worker }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
    # Waiting for Gemini takes no processor time, so the queue counts too. This needs a metrics adapter.
    - type: External
      external:
        metric: { name: biomapi_queue_jobs }
        # Half of WORKER_CONCURRENCY.
        target: { type: AverageValue, averageValue: '32' }

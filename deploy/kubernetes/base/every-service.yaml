# What all the Deployments have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-service
spec:
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      annotations:
        prometheus.io/scrape: 'true'
        prometheus.io/port: '9000'
    spec:
      # Longer than the preStop pause and SHUTDOWN_TIMEOUT_SECONDS together.
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      # Kubernetes would otherwise set PIN_SERVICE_PORT to a tcp:// address.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: service
          image: biomapi
          envFrom:
            - configMapRef: { name: biomapi }
            - secretRef: { name: biomapi }
          ports:
            - { name: operations, containerPort: 9000 }
          startupProbe:
            httpGet: { path: /livez, port: operations }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /livez, port: operations }
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: operations }
            periodSeconds: 5
            timeoutSeconds: 3
          lifecycle:
            # Requests keep arriving until every node has heard that the pod is going.
            preStop:
              exec: { command: [sleep, '5'] }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }

apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archive
spec:
  podSelector:
    matchLabels: { app: archive }
  policyTypes: [Ingress, Egress]
  ingress:
    # A label of its own, so that a public ingress controller cannot reach the patients by a slip.
    - from:
        - namespaceSelector:
            matchLabels: { biomapi/archive-ingress: 'true' }
      ports: [{ port: 8010 }]
  # It has no way to Google. For ARCHIVE_ENGINE=gemini, copy the workers' rule here.
  egress:
    - to:
        - podSelector:
            matchLabels: { app: pin-service }
      ports: [{ port: 8001 }]
    # Postgres and Redis, wherever they are.
    - ports: [{ port: 5432 }, { port: 6379 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: from-archive
spec:
  podSelector:
    matchExpressions:
      - { key: app, operator: In, values: [pin-service, postgres, redis] }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app: archive }
      ports: [{ port: 8001 }, { port: 5432 }, { port: 6379 }]

# The three services, for a Redis and a Postgres that you already have. docs/deployment.md names the Secrets.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: biomapi
resources:
  - gateway.yaml
  - worker.yaml
  - pin-service.yaml
  - network-policies.yaml
# Take the # off a line to add the clinic archive, and its watched folder.
components:
  # - ../archive
  # - ../archive-inbox
patches:
  - path: every-service.yaml
    target: { kind: Deployment }
images:
  - name: biomapi
    newName: registry.example.org/biomapi
    newTag: 1.0.0
configMapGenerator:
  - name: biomapi
    literals:
      - PIN_SERVICE_URL=http://pin-service:8001
      # The number of proxies in front of the gateways.
      - TRUST_PROXY=1
      # The default is by the node's cores, not the pod's.
      - READING_PROCESSES=2

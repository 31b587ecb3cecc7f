# The services with one Redis and one Postgres of their own. Neither has a standby.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: biomapi
resources:
  - ../base
  - redis.yaml
  - postgres.yaml

# The archive's watched folder. Turn it on in base/kustomization.yaml, after the archive.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - claim.yaml
patches:
  - path: mount.yaml

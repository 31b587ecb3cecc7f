# The clinic archive. Turn it on in base/kustomization.yaml, which gives it the image, the probes and the settings.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - archive.yaml
  - network-policies.yaml

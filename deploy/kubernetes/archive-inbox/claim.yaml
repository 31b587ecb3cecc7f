# Bind this to the network share that the devices export to. User 1000 must be able to delete files there.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: archive-inbox
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 5Gi }

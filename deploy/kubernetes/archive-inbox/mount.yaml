apiVersion: apps/v1
kind: Deployment
metadata:
  name: archive
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: ARCHIVE_INBOX, value: /inbox }
          volumeMounts:
            - { name: inbox, mountPath: /inbox }
      volumes:
        - name: inbox
          persistentVolumeClaim: { claimName: archive-inbox }

# A server whose security.xml a sidecar keeps level with Keyloft. It needs Kubernetes 1.29, and has not been run on a cluster.
#
# Put in your own images, owner and reload command, and make the secret from the API key of a caller with the action hold:
#   kubectl create secret generic forms-sync --from-file=api-key
#   kubectl apply -f kubernetes-sidecar.yaml

apiVersion: apps/v1
kind: Deployment
metadata:
  name: forms
spec:
  replicas: 2
  selector:
    matchLabels: { app: forms }
  template:
    metadata:
      labels: { app: forms }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        # One user for both containers, since only its owner can read the file.
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      initContainers:
        # A sidecar: it starts before the server, and stops after it.
        - name: keyloft-sync
          restartPolicy: Always
          image: registry.example.com/keyloft:0.3.0
          # Each pod is a holder under its own name. The lease lets Keyloft forget a pod that is gone.
          # It is longer than the five minutes that Kubernetes may wait before it restarts a container.
          args:
            - sync
            - applications/forms
            - --to=/keys/security.xml
            - --lease=6m
            - --reload=node -e "fetch('http://127.0.0.1:8080/reload', {method:'POST'}).then((r) => process.exit(Number(!r.ok)))"
          env:
            - { name: KEYLOFT_URL, value: 'http://keyloft:7380' }
            - { name: KEYLOFT_API_KEY_FILE, value: /etc/keyloft/api-key }
          volumeMounts:
            - { name: keys, mountPath: /keys }
            - { name: api-key, mountPath: /etc/keyloft, readOnly: true }
          # The server starts once the file is there. The reload fails until then, and is tried again.
          startupProbe:
            exec: { command: [test, -s, /keys/security.xml] }
            periodSeconds: 1
            failureThreshold: 600
          resources:
            requests: { cpu: 10m, memory: 64Mi }
            limits: { memory: 256Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      containers:
        - name: forms
          image: registry.example.com/forms:1.0.0
          ports:
            - { name: http, containerPort: 8080 }
          volumeMounts:
            # The folder, and not the file by subPath, which would never change.
            - { name: keys, mountPath: /keys, readOnly: true }
      volumes:
        - name: keys
          emptyDir: { medium: Memory, sizeLimit: 1Mi }
        - name: api-key
          secret:
            secretName: forms-sync
            defaultMode: 288 # 0440

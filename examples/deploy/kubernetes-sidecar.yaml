# A server whose security.xml a sidecar keeps level with Keyloft. It needs Kubernetes 1.29.
# A test applies this to an API server and runs the sidecar's command, but its pods have not been run.
#
# The sidecar logs in with the pod's service account, so there is no API key to copy. Register its caller, with your namespace for "shop":
#   {"name": "forms-sync", "apiKey": false, "grants": [{"actions": ["hold"], "on": "applications/forms"}],
#    "identities": [{"provider": "cluster", "claims": {"sub": ["system:serviceaccount:shop:forms"]}}]}
# Then put in your own images, owner and reload command:
#   kubectl apply -f kubernetes-sidecar.yaml

apiVersion: v1
kind: ServiceAccount
metadata:
  name: forms
---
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
      serviceAccountName: forms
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
            - { name: KEYLOFT_CALLER, value: forms-sync }
            - { name: KEYLOFT_IDENTITY_TOKEN_FILE, value: /var/run/keyloft/token }
          volumeMounts:
            - { name: keys, mountPath: /keys }
            - { name: identity, mountPath: /var/run/keyloft, readOnly: true }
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
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
      volumes:
        - name: keys
          emptyDir: { medium: Memory, sizeLimit: 1Mi }
        # The kubelet renews this token. Keyloft takes it, and the API server does not.
        - name: identity
          projected:
            sources:
              - serviceAccountToken: { path: token, audience: keyloft, expirationSeconds: 3600 }

# Two Keyloft nodes on your own Postgres. A test applies this to an API server, but its pods have not been run.
#
# Build the Dockerfile, put your image's name below, and make the secret from three files:
#   kubectl create secret generic keyloft --from-file=database-url --from-file=root-key --from-file=admin-key
#   kubectl apply -f kubernetes.yaml

# It needs no role: every service account may read the cluster's public keys.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: keyloft
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: keyloft
spec:
  replicas: 2
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: { app: keyloft }
  template:
    metadata:
      labels: { app: keyloft }
    spec:
      serviceAccountName: keyloft
      # The volume "cluster" has the token instead.
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The pause below, 15 seconds for open requests, and time to write the usage
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        # The image's user "node". Kubernetes can check only a number.
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: keyloft }
      containers:
        - name: keyloft
          image: registry.example.com/keyloft:0.3.0
          ports:
            - { name: http, containerPort: 7380 }
          env:
            - { name: KEYLOFT_HOST, value: 0.0.0.0 }
            - { name: KEYLOFT_DATABASE_URL_FILE, value: /etc/keyloft/database-url }
            - { name: KEYLOFT_ROOT_KEY_FILE, value: /etc/keyloft/root-key }
            - { name: KEYLOFT_ADMIN_KEY_FILE, value: /etc/keyloft/admin-key }
            # Lets pods log in with their service accounts. The issuer must be exactly the one that this prints:
            #   kubectl get --raw /.well-known/openid-configuration
            # jwksUrl is here because discovery often names another host than the issuer's, to which Keyloft sends no token.
            - name: KEYLOFT_IDENTITY_PROVIDERS
              value: |
                [{"name": "cluster", "audience": "keyloft",
                  "issuer": "https://kubernetes.default.svc.cluster.local",
                  "jwksUrl": "https://kubernetes.default.svc/openid/v1/jwks",
                  "caFile": "/var/run/cluster/ca.crt", "tokenFile": "/var/run/cluster/token"}]
          volumeMounts:
            - { name: cluster, mountPath: /var/run/cluster, readOnly: true }
            - { name: secrets, mountPath: /etc/keyloft, readOnly: true }
          # A node listens only once it has migrated and loaded the database.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 900
          # Never /readyz: a node that is restarted while Postgres is away cannot start again.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          # /readyz would remove every pod a minute into a database outage, and the key sets with them.
          # A pod that is cut off alone answers 503 and closes the connection, so a retry can reach another.
          readinessProbe:
            httpGet: { path: /readyz/key-sets, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          lifecycle:
            # Requests go on arriving for a moment after a pod is told to stop.
            preStop:
              exec: { command: [sleep, '5'] }
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      volumes:
        # The API server gives its public keys only for a token, and has its own CA.
        - name: cluster
          projected:
            sources:
              - serviceAccountToken: { path: token }
              - configMap: { name: kube-root-ca.crt, items: [{ key: ca.crt, path: ca.crt }] }
        - name: secrets
          secret:
            secretName: keyloft
            defaultMode: 288 # 0440
---
apiVersion: v1
kind: Service
metadata:
  name: keyloft
spec:
  selector: { app: keyloft }
  ports:
    - { name: http, port: 7380, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: keyloft
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: keyloft }

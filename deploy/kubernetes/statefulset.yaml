apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: freshspot
  labels:
    app.kubernetes.io/name: freshspot
spec:
  serviceName: freshspot-peers
  replicas: 2
  # Instances join the group in any order, and one that is restoring must not hold up the next.
  podManagementPolicy: Parallel
  # The first pod of a newer version stops all older ones. So there is no rolling update, and all
  # pods are deleted together: docs/operations.md.
  updateStrategy:
    type: OnDelete
  selector:
    matchLabels:
      app.kubernetes.io/name: freshspot
  template:
    metadata:
      labels:
        app.kubernetes.io/name: freshspot
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # The variables for a Service named freshspot would share the prefix of the settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: freshspot
      containers:
        - name: freshspot
          image: freshspot
          args: [serve]
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: FRESHSPOT_CONFIG
              value: /etc/freshspot/freshspot.properties
            # A restarted pod keeps its name, and so takes back its place without a rebalance.
            - name: FRESHSPOT_INSTANCE_ID
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: FRESHSPOT_HTTP_ADVERTISED_HOST
              value: $(FRESHSPOT_INSTANCE_ID).freshspot-peers
            - name: FRESHSPOT_HTTP_TOKEN
              valueFrom:
                secretKeyRef:
                  name: freshspot
                  key: http.token
            - name: FRESHSPOT_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef:
                  name: freshspot
                  key: sasl.jaas.config
                  optional: true
            - name: FRESHSPOT_BASIC_AUTH_USER_INFO
              valueFrom:
                secretKeyRef:
                  name: freshspot
                  key: basic.auth.user.info
                  optional: true
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            failureThreshold: 90
          # Passes while an instance restores or waits for Kafka, which a restart would not mend.
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            timeoutSeconds: 5
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests:
              cpu: "1"
              memory: 4Gi
            limits:
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: state
              mountPath: /var/lib/freshspot
            - name: settings
              mountPath: /etc/freshspot
              readOnly: true
            # RocksDB and H3 unpack their native libraries here.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: settings
          configMap:
            name: freshspot
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi

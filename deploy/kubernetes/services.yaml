# For clients. Any instance answers for any region.
apiVersion: v1
kind: Service
metadata:
  name: freshspot
  labels:
    app.kubernetes.io/name: freshspot
spec:
  selector:
    app.kubernetes.io/name: freshspot
  ports:
    - name: http
      port: 8080
      targetPort: http
---
# Gives each pod the name at which the others ask it for road values, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: freshspot-peers
  labels:
    app.kubernetes.io/name: freshspot
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: freshspot
  ports:
    - name: http
      port: 8080
      targetPort: http

apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: freshspot
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: freshspot

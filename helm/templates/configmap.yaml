apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "driftline.name" . }}-job
  labels: {{- include "driftline.labels" . | nindent 4 }}
data:
  job.yaml: {{ quote .Values.jobFile }}

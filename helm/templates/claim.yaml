{{- if not (or .Values.storage.uri .Values.storage.existingClaim) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "driftline.name" . }}-state
  labels: {{- include "driftline.labels" . | nindent 4 }}
  annotations:
    # Uninstalling must not delete what the job has learnt.
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteMany]
  {{- with .Values.storage.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ quote .Values.storage.size }}
{{- end }}

{{- $name := include "driftline.name" . }}
{{- if .Values.metrics.podMonitor }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ $name }}
  labels:
    {{- include "driftline.labels" . | nindent 4 }}
    {{- with .Values.metrics.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels: {{- include "driftline.selector" . | nindent 6 }}
  podMetricsEndpoints:
    - port: metrics
{{- end }}
{{- if .Values.metrics.rules }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ $name }}
  labels:
    {{- include "driftline.labels" . | nindent 4 }}
    {{- with .Values.metrics.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  {{- /* Narrowed to this job, whose name Flink's reporter writes with underscores. */}}
  {{- $job := printf "job_name=%q" (regexReplaceAll "[^a-zA-Z0-9:_]" $name "_") }}
  {{- .Files.Get "prometheus/rules.yaml" | replace "job_name=~\"[Dd]riftline.*\"" $job | fromYaml | toYaml | nindent 2 }}
{{- end }}

{{- $name := include "driftline.name" . }}
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: {{ $name }}
  labels: {{- include "driftline.labels" . | nindent 4 }}
spec:
  image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
  imagePullPolicy: {{ .Values.image.pullPolicy }}
  flinkVersion: v2_2
  serviceAccount: {{ $name }}
  flinkConfiguration:
    {{- $derived := include "driftline.derivedOptions" . | fromYaml }}
    {{- range $key, $value := mergeOverwrite $derived .Values.flinkConfiguration }}
    {{ $key }}: {{ include "driftline.optionText" $value }}
    {{- end }}
  logConfiguration:
    log4j-console.properties: |
      rootLogger.level = INFO
      rootLogger.appenderRef.console.ref = Console
      logger.kafka.name = org.apache.kafka
      logger.kafka.level = WARN
      logger.metrics.name = org.apache.flink.metrics.MetricGroup
      logger.metrics.level = ERROR
      appender.console.name = Console
      appender.console.type = Console
      appender.console.layout.type = PatternLayout
      appender.console.layout.pattern = %d{ISO8601} %-5p %c{1.} - %m%n
  jobManager:
    replicas: {{ .Values.jobManager.replicas }}
    resource:
      cpu: {{ .Values.jobManager.cpu }}
      memory: {{ .Values.jobManager.memory }}
  taskManager:
    resource:
      cpu: {{ .Values.taskManager.cpu }}
      memory: {{ .Values.taskManager.memory }}
  job:
    jarURI: local:///opt/flink/usrlib/driftline-job.jar
    entryClass: io.driftline.cli.Main
    args: [run, /etc/driftline/job/job.yaml]
    {{- with .Values.job }}
    parallelism: {{ .parallelism }}
    state: {{ .state }}
    upgradeMode: {{ .upgradeMode }}
    allowNonRestoredState: {{ .allowNonRestoredState }}
    {{- with .initialSavepointPath }}
    initialSavepointPath: {{ quote . }}
    {{- end }}
    {{- with .savepointRedeployNonce }}
    savepointRedeployNonce: {{ int64 . }}
    {{- end }}
    {{- end }}
  podTemplate:
    metadata:
      labels: {{- include "driftline.labels" . | nindent 8 }}
      annotations:
        # The operator does not watch the ConfigMap; this makes a new job file an upgrade.
        checksum/job-file: {{ sha256sum .Values.jobFile | quote }}
        {{- with .Values.pod.annotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        fsGroup: 9999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      {{- range $key := list "nodeSelector" "tolerations" "affinity" }}
      {{- with get $.Values.pod $key }}
      {{ $key }}: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
      containers:
        - name: flink-main-container
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          ports:
            - {name: metrics, containerPort: {{ .Values.metrics.port }}}
          {{- with .Values.pod.env }}
          env: {{- toYaml . | nindent 12 }}
          {{- end }}
          {{- with .Values.kafka.credentialsSecret }}
          envFrom:
            - secretRef: {name: {{ quote . }}}
          {{- end }}
          volumeMounts:
            - {name: job, mountPath: /etc/driftline/job, readOnly: true}
            - {name: local, mountPath: /flink-local}
            {{- if .Values.kafka.filesSecret }}
            - {name: kafka, mountPath: /etc/driftline/kafka, readOnly: true}
            {{- end }}
            {{- if not .Values.storage.uri }}
            - {name: state, mountPath: /flink-data}
            {{- end }}
      volumes:
        - name: job
          configMap: {name: {{ $name }}-job}
        - name: local
          emptyDir: {sizeLimit: {{ quote .Values.taskManager.localDisk }}}
        {{- with .Values.kafka.filesSecret }}
        - name: kafka
          secret: {secretName: {{ quote . }}}
        {{- end }}
        {{- if not .Values.storage.uri }}
        - name: state
          persistentVolumeClaim:
            claimName: {{ .Values.storage.existingClaim | default (printf "%s-state" $name) | quote }}
        {{- end }}

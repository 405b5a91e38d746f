image: {repository: registry.example/driftline, tag: "7", pullSecrets: [registry]}
kafka: {credentialsSecret: kafka-login, filesSecret: kafka-tls}
job: {parallelism: 6, initialSavepointPath: "s3://bucket/warm", savepointRedeployNonce: 20260101}
storage: {uri: "s3://bucket/flink/"}
jobManager: {replicas: 2}
autoscaler: {enabled: true}
metrics: {podMonitor: true, rules: true, labels: {release: prometheus}}
serviceAccount: {annotations: {example.com/role: writer}}
pod:
  annotations: {team: forecasts}
  env: [{name: REGION, value: north}]
  nodeSelector: {disk: ssd}
  tolerations: [{key: streaming, operator: Exists}]
  affinity:
    podAntiAffinity:
      preferredDuringSchedulingIgnoredDuringExecution:
        - {weight: 1, podAffinityTerm: {topologyKey: kubernetes.io/hostname}}
flinkConfiguration:
  execution.checkpointing.interval: 1s
  execution.checkpointing.write-buffer-size: 1000000
  io.tmp.dirs: /flink-local/work

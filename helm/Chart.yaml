apiVersion: v2
name: driftline
description: A Driftline job as a FlinkDeployment, for the Flink Kubernetes Operator 1.15 or later.
type: application
version: 0.1.0
appVersion: 0.1.0

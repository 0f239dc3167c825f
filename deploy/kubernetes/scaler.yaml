# Needs KEDA. If Kafka wants TLS or SASL, give the trigger an authenticationRef.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: epistream-worker
spec:
  scaleTargetRef:
    name: epistream-worker
  # 0 works once a worker has made the topics, at the price of a start-up before the first answer.
  minReplicaCount: 1
  # More workers than the requests topic has partitions would idle.
  maxReplicaCount: 12
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          # A study on a stopped worker starts again elsewhere, so wait out the deadline.
          stabilizationWindowSeconds: 600
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: kafka:9092
        consumerGroup: epistream.workers
        topic: epistream.requests
        # Requests waiting for each worker. Lower it if most are studies.
        lagThreshold: "500"
        offsetResetPolicy: earliest

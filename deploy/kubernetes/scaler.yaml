# Needs KEDA, and a Prometheus that scrapes the workers. If Kafka wants TLS or SASL, give its two triggers an
# authenticationRef. The trigger that asks for the most workers wins. While one can't be read, the group doesn't shrink,
# so remove any whose topic or server you don't have.
# KEDA connects from its own namespace, so give whole names here, and have the brokers advertise whole names too.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: epistream-worker
spec:
  scaleTargetRef:
    name: epistream-worker
  # One is always up. You can set 0 once a worker has made the topics, at the price of a start-up before the first answer.
  minReplicaCount: 1
  # The requests topic's partitions, 12 by default. More workers than that would idle.
  maxReplicaCount: 12
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          # A stopped worker's studies lose only seconds. Two minutes keep the group steady between bursts.
          stabilizationWindowSeconds: 120
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: kafka.default.svc.cluster.local:9092
        consumerGroup: epistream.workers
        topic: epistream.requests
        # A worker for every 500 requests that wait.
        lagThreshold: "500"
        offsetResetPolicy: earliest
    # A parked study has left the lag above. This lag is over 0 while one is parked, which keeps a worker up for it.
    - type: kafka
      metadata:
        bootstrapServers: kafka.default.svc.cluster.local:9092
        consumerGroup: epistream.workers
        topic: epistream.studies
        activationLagThreshold: "0"
        # Its size says nothing of the work left, so this is high enough to ask for one worker and no more.
        lagThreshold: "1000000"
        offsetResetPolicy: earliest
    # One big study is a lag of 1, but many seconds of work.
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.default.svc.cluster.local:9090
        # Add a label to match if this Prometheus scrapes other groups of workers too.
        query: sum(epistream_study_work_seconds)
        # A worker for every 120 core-seconds, which is a minute on the two threads of worker.yaml.
        threshold: "120"

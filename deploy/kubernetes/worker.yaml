# Set the image and the brokers' address. The scaler owns the number of replicas.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: epistream-worker
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: epistream-worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: epistream-worker
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      # A worker gives itself 25 seconds to commit and leave its group.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: worker
          image: epistream-worker:0.2.0
          env:
            - name: EPISTREAM_BOOTSTRAP_SERVERS
              value: kafka.default.svc.cluster.local:9092
            - name: EPISTREAM_THREADS
              value: "2"
            - name: EPISTREAM_WORKER_ID
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
          # KAFKA_SECURITY_PROTOCOL, KAFKA_SASL_JAAS_CONFIG and the like.
          envFrom:
            - secretRef:
                name: epistream-kafka
                optional: true
          ports:
            - name: metrics
              containerPort: 9464
          startupProbe:
            httpGet: {path: /health/live, port: metrics}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /health/live, port: metrics}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: metrics}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 1536Mi}
            limits: {memory: 1536Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # The compression libraries unpack their native code here.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}

groups:
  - name: epistream
    rules:
      - alert: EpistreamNoWorkers
        expr: absent(epistream_build_info)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No worker is being scraped.
      - alert: EpistreamWorkerNotInGroup
        expr: epistream_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A worker can't reach Kafka or join its group.
      # A long study gives no answer for a while, but it makes runs. Workers of 0.1.0 don't count those, and take up to ten minutes.
      - alert: EpistreamStalled
        expr: >-
          sum(min_over_time(epistream_requests_lag[15m])) > 0
          and sum(increase(epistream_requests_total[15m])) == 0
          unless sum(increase(epistream_computed_runs_total[15m])) > 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Requests are waiting, and none is being computed or answered.
      - alert: EpistreamFallingBehind
        expr: sum(epistream_requests_lag) > 10000
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 10,000 requests are waiting; add workers.
      - alert: EpistreamRequestsFailing
        expr: sum(increase(epistream_requests_total{status="failed"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Requests have failed; their dead letters say why.
      - alert: EpistreamMostRequestsRejected
        expr: sum(rate(epistream_requests_total{status="rejected"}[10m])) / sum(rate(epistream_requests_total[10m])) > 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Most requests are rejected; a client may be broken.
      - alert: EpistreamTransactionsFailing
        expr: sum(increase(epistream_transactions_total{result!="committed"}[10m])) > 20
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Transactions keep failing; the workers' logs say why.
      - alert: EpistreamBadRecords
        expr: sum by (topic) (increase(epistream_bad_records_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Workers are skipping records on {{ $labels.topic }}; their logs say which.
      - alert: EpistreamWorkerCannotShare
        expr: epistream_sharing == 0 and epistream_ready == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A worker can't share, report on or cancel studies; its log says what to grant.

# Each runbook_url is a path in the repository. Put the address of your copy before them.
groups:
  - name: epistream
    rules:
      - alert: EpistreamNoWorkers
        expr: absent(epistream_build_info)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No worker is being scraped.
          runbook_url: docs/operations.md#epistreamnoworkers
      - alert: EpistreamWorkerNotInGroup
        expr: epistream_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A worker can't reach Kafka or join its group.
          runbook_url: docs/operations.md#epistreamworkernotingroup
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
          runbook_url: docs/operations.md#epistreamstalled
      - alert: EpistreamFallingBehind
        expr: sum(epistream_requests_lag) > 10000
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 10,000 requests are waiting; add workers.
          runbook_url: docs/operations.md#epistreamfallingbehind
      - alert: EpistreamRequestsFailing
        expr: sum(increase(epistream_requests_total{status="failed"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Requests have failed; their dead letters say why.
          runbook_url: docs/operations.md#epistreamrequestsfailing
      - alert: EpistreamMostRequestsRejected
        expr: sum(rate(epistream_requests_total{status="rejected"}[10m])) / sum(rate(epistream_requests_total[10m])) > 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Most requests are rejected; a client may be broken.
          runbook_url: docs/operations.md#epistreammostrequestsrejected
      - alert: EpistreamTransactionsFailing
        expr: sum(increase(epistream_transactions_total{result!="committed"}[10m])) > 20
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Transactions keep failing; the workers' logs say why.
          runbook_url: docs/operations.md#epistreamtransactionsfailing
      - alert: EpistreamBadRecords
        expr: sum by (topic) (increase(epistream_bad_records_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Workers are skipping records on {{ $labels.topic }}; their logs say which.
          runbook_url: docs/operations.md#epistreambadrecords
      - alert: EpistreamWorkerCannotShare
        expr: epistream_sharing == 0 and epistream_ready == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A worker can't share, report on or cancel studies; its log says what to grant.
          runbook_url: docs/operations.md#epistreamworkercannotshare
      # A worker may find this as it starts, before its first scrape, and increase() would miss that.
      - alert: EpistreamRequestsLost
        expr: >-
          increase(epistream_requests_lost_total[1h]) > 0
          or (epistream_requests_lost_total > 0 unless last_over_time(epistream_requests_lost_total[1h] offset 1h))
        labels: {severity: critical}
        annotations:
          summary: Requests were deleted before they were answered; the worker's log says which.
          runbook_url: docs/operations.md#epistreamrequestslost
      - alert: EpistreamTopicDeleted
        expr: sum by (topic) (increase(epistream_deleted_topics_total[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: The topic {{ $labels.topic }} was deleted under the workers.
          runbook_url: docs/operations.md#epistreamtopicdeleted
      # A killed worker's own transaction ends in 30 seconds, and a Java client's by default in 70.
      - alert: EpistreamTransactionLeftOpen
        expr: max by (topic) (epistream_open_transaction_seconds) > 90
        labels: {severity: warning}
        annotations:
          summary: An open transaction holds up the readers of {{ $labels.topic }}.
          runbook_url: docs/operations.md#epistreamtransactionleftopen
      - alert: EpistreamWorkerKeepsReconnecting
        expr: increase(epistream_connections_total[10m]) > 20
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A worker keeps making new Kafka clients; its log says why.
          runbook_url: docs/operations.md#epistreamworkerkeepsreconnecting

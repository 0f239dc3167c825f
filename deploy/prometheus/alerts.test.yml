# promtool test rules deploy/prometheus/alerts.test.yml
rule_files:
  - alerts.yml

tests:
  - name: a healthy worker raises nothing
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x60}
      - {series: epistream_ready, values: 1x60}
      - {series: epistream_sharing, values: 1x60}
      - {series: 'epistream_bad_records_total{topic="epistream.control"}', values: 2x60}
      - {series: epistream_requests_lag, values: 40x60}
      - {series: epistream_requests_lost_total, values: 0x60}
      - {series: epistream_connections_total, values: 1x30 4x29}
      - {series: 'epistream_open_transaction_seconds{topic="epistream.daily"}', values: 0x48 30x11}
      - {series: 'epistream_requests_total{status="succeeded"}', values: 0+100x60}
      - {series: 'epistream_requests_total{status="rejected"}', values: 0+5x60}
      - {series: 'epistream_requests_total{status="failed"}', values: 3x60}
      - {series: 'epistream_transactions_total{result="committed"}', values: 0+50x60}
      - {series: 'epistream_transactions_total{result="aborted"}', values: 0+1x60}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 50m, exp_samples: []}

  - name: a worker that is stuck, and then gone
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x40}
      - {series: epistream_ready, values: 0x40}
      - {series: epistream_sharing, values: 0x40}
      - {series: epistream_requests_lag, values: 20000x40}
      - {series: 'epistream_requests_total{status="succeeded"}', values: 7x40}
      - {series: 'epistream_transactions_total{result="abandoned"}', values: 0+5x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="EpistreamWorkerNotInGroup"}', value: 1}
          - {labels: '{alertname="EpistreamStalled"}', value: 1}
          - {labels: '{alertname="EpistreamFallingBehind"}', value: 1}
          - {labels: '{alertname="EpistreamTransactionsFailing"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="EpistreamNoWorkers"}', value: 1}

  - name: bad requests
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x40}
      - {series: 'epistream_requests_total{status="rejected"}', values: 0+9x40}
      - {series: 'epistream_requests_total{status="failed"}', values: 0+1x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="EpistreamRequestsFailing"}', value: 1}
          - {labels: '{alertname="EpistreamMostRequestsRejected"}', value: 1}

  - name: cancels raise nothing
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x60}
      - {series: epistream_requests_lag, values: 5x60}
      - {series: 'epistream_requests_total{status="cancelled"}', values: 0+9x60}
      - {series: 'epistream_requests_total{status="rejected"}', values: 0x60}
      - {series: 'epistream_requests_total{status="failed"}', values: 0x60}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 50m, exp_samples: []}

  - name: one long study is no stall, until its runs stop
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x100}
      - {series: epistream_requests_lag, values: 1x100}
      - {series: 'epistream_requests_total{status="succeeded"}', values: 7x100}
      - {series: epistream_computed_runs_total, values: 0+100x60 6000x39}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 55m, exp_samples: []}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 95m
        exp_samples:
          - {labels: '{alertname="EpistreamStalled"}', value: 1}

  - name: bad records name their topic
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x40}
      - {series: 'epistream_bad_records_total{topic="epistream.control"}', values: 0x10 1x29}
      - {series: 'epistream_bad_records_total{topic="epistream.parts"}', values: 0x40}
    promql_expr_test:
      - expr: count by (alertname, topic) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="EpistreamBadRecords", topic="epistream.control"}', value: 1}
      - {expr: ALERTS, eval_time: 30m, exp_samples: []}

  - name: one worker of two can't share
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x40}
      - {series: 'epistream_ready{instance="a"}', values: 1x40}
      - {series: 'epistream_ready{instance="b"}', values: 1x40}
      - {series: 'epistream_sharing{instance="a"}', values: 1x40}
      - {series: 'epistream_sharing{instance="b"}', values: 0x40}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="EpistreamWorkerCannotShare", instance="b"}', value: 1}

  - name: lost requests, whether found by a running worker or by one that has just started
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x200}
      - {series: 'epistream_requests_lost_total{instance="running"}', values: 0x100 5x99}
      - {series: 'epistream_requests_lost_total{instance="started"}', values: _x100 5x100}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 105m
        exp_samples:
          - {labels: '{alertname="EpistreamRequestsLost"}', value: 2}
      - {expr: ALERTS, eval_time: 170m, exp_samples: []}

  - name: a deleted topic, an open transaction and a worker that keeps reconnecting
    interval: 1m
    input_series:
      - {series: epistream_build_info, values: 1x40}
      - {series: 'epistream_deleted_topics_total{topic="epistream.studies"}', values: 0x10 1x29}
      - {series: 'epistream_deleted_topics_total{topic="epistream.daily"}', values: 0x40}
      - {series: 'epistream_open_transaction_seconds{topic="epistream.requests"}', values: 0x15 0+60x24}
      - {series: epistream_connections_total, values: 1+5x40}
    promql_expr_test:
      - expr: count by (alertname, topic) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="EpistreamTopicDeleted", topic="epistream.studies"}', value: 1}
          - {labels: '{alertname="EpistreamTransactionLeftOpen", topic="epistream.requests"}', value: 1}
          - {labels: '{alertname="EpistreamWorkerKeepsReconnecting"}', value: 1}

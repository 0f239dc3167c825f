apiVersion: 1
providers:
  - name: Epistream
    options:
      path: /etc/grafana/dashboards

apiVersion: 1
providers:
  - name: FrrGrid
    folder: FrrGrid
    type: file
    options:
      path: /etc/grafana/dashboards

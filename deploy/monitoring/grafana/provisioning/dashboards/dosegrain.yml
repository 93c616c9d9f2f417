apiVersion: 1

providers:
  - name: DoseGrain
    type: file
    options:
      # Copy or mount the folder ../../dashboards here.
      path: /var/lib/grafana/dashboards/dosegrain

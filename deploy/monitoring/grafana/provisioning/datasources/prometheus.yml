apiVersion: 1

datasources:
  - name: DoseGrain Prometheus
    uid: dosegrain-prometheus
    type: prometheus
    access: proxy
    url: http://127.0.0.1:9090
    jsonData:
      # The scrape interval of prometheus.yml.
      timeInterval: 5s

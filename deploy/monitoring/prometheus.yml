# prometheus --config.file=deploy/monitoring/prometheus.yml --web.listen-address=127.0.0.1:9090
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # One job is one cluster. The rules and the Grafana dashboard take every job whose name begins with dosegrain.
  - job_name: dosegrain
    static_configs:
      # The --urls of every silo.
      - targets: ["127.0.0.1:5080"]
    # For silos that were started with a token:
    # authorization:
    #   credentials_file: /run/secrets/dosegrain-token

# promtool test rules deploy/monitoring/alerts.test.yml
rule_files:
  - alerts.yml

tests:
  - name: only a running campaign that computes nothing has stalled
    interval: 1m
    input_series:
      - {series: 'dosegrain_campaigns_running{job="dosegrain"}', values: 1x20}
      - {series: 'dosegrain_trials_total{job="dosegrain"}', values: 0+1000x5 5000x14}
      - {series: 'dosegrain_campaigns_running{job="dosegrain-designs"}', values: 1x20}
      - {series: 'dosegrain_trials_total{job="dosegrain-designs"}', values: 0x20}
      - {series: 'dosegrain_solver_duration_seconds_count{job="dosegrain-designs"}', values: 0+3x20}
      - {series: 'dosegrain_campaigns_running{job="dosegrain-calibrating"}', values: 1x20}
      - {series: 'dosegrain_trials_total{job="dosegrain-calibrating"}', values: 0x20}
      - {series: 'dosegrain_null_trials_total{job="dosegrain-calibrating"}', values: 0+1000x20}
      - {series: 'dosegrain_campaigns_running{job="dosegrain-idle"}', values: 0x20}
      - {series: 'dosegrain_trials_total{job="dosegrain-idle"}', values: 0x20}
    alert_rule_test:
      - {alertname: DoseGrainCampaignStalled, eval_time: 10m, exp_alerts: []}
      - alertname: DoseGrainCampaignStalled
        eval_time: 17m
        exp_alerts:
          - exp_labels: {job: dosegrain, severity: critical}
            exp_annotations:
              summary: A campaign of dosegrain is running, but no trial or design has been computed for minutes.
              description: Look in the silos' logs for a campaign that is held up. The usual cause is its store or Redis.

  - name: a silo that dies is reported, and one that restarts at once is not
    interval: 1m
    input_series:
      - {series: 'up{job="dosegrain", instance="a:5080"}', values: 1x4 0x40}
      - {series: 'up{job="dosegrain", instance="b:5080"}', values: 1 0 1x43}
      - {series: 'up{job="other", instance="c:9100"}', values: 0x45}
      - {series: 'dosegrain_silos_active{job="dosegrain", instance="b:5080"}', values: 2 1 2x2 1x40}
    alert_rule_test:
      - {alertname: DoseGrainSiloDown, eval_time: 3m, exp_alerts: []}
      - {alertname: DoseGrainSiloLost, eval_time: 3m, exp_alerts: []}
      - alertname: DoseGrainSiloDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: dosegrain, instance: "a:5080", severity: warning}
            exp_annotations:
              summary: The silo at a:5080 does not answer.
              description: Its work goes to the other silos, if there are any. Start it again, or check the job's token.
      - alertname: DoseGrainSiloLost
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: dosegrain, severity: warning}
            exp_annotations:
              summary: The cluster dosegrain has lost a silo, and has 1 left.
              description: No result is lost, but campaigns take longer. The alert ends 30 minutes after the loss.
      - {alertname: DoseGrainSiloLost, eval_time: 40m, exp_alerts: []}

  - name: failed fits are reported above 5%, and fits at a bound never
    interval: 1m
    input_series:
      - {series: 'dosegrain_analyses_total{job="dosegrain"}', values: 0+1000x10}
      - {series: 'dosegrain_outcomes_total{job="dosegrain", outcome="fitFailed"}', values: 0+100x10}
      - {series: 'dosegrain_analyses_total{job="dosegrain-sound"}', values: 0+1000x10}
      - {series: 'dosegrain_outcomes_total{job="dosegrain-sound", outcome="fitFailed"}', values: 0+40x10}
      - {series: 'dosegrain_outcomes_total{job="dosegrain-sound", outcome="fitAtBound"}', values: 0+500x10}
    alert_rule_test:
      - alertname: DoseGrainManyFailedFits
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: dosegrain, severity: warning}
            exp_annotations:
              summary: The fit fails in 10% of the trials of dosegrain.
              description: A running study may have too few patients or doses for its model. See its outcome counts.

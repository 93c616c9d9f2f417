groups:
  - name: dosegrain
    rules:
      - alert: DoseGrainCampaignStalled
        # A campaign without a simulation computes no trials, nor does a calibration. Their work is progress too.
        expr: |
          sum by (job) (dosegrain_campaigns_running) > 0
          unless sum by (job) (rate(dosegrain_trials_total[5m])) > 0
          unless sum by (job) (rate(dosegrain_null_trials_total[5m])) > 0
          unless sum by (job) (rate(dosegrain_solver_duration_seconds_count[5m])) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A campaign of {{ $labels.job }} is running, but no trial or design has been computed for minutes.
          description: Look in the silos' logs for a campaign that is held up. The usual cause is its store or Redis.

      - alert: DoseGrainSiloDown
        expr: up{job=~"dosegrain.*"} == 0
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: The silo at {{ $labels.instance }} does not answer.
          description: Its work goes to the other silos, if there are any. Start it again, or check the job's token.

      - alert: DoseGrainSiloLost
        # This also finds a silo that was evicted, or that service discovery has dropped from the targets.
        expr: max by (job) (dosegrain_silos_active) < max by (job) (max_over_time(dosegrain_silos_active[30m]))
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: The cluster {{ $labels.job }} has lost a silo, and has {{ $value }} left.
          description: No result is lost, but campaigns take longer. The alert ends 30 minutes after the loss.

      - alert: DoseGrainManyFailedFits
        expr: |
          sum by (job) (rate(dosegrain_outcomes_total{outcome="fitFailed"}[5m]))
          / sum by (job) (rate(dosegrain_analyses_total[5m])) > 0.05
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: The fit fails in {{ $value | humanizePercentage }} of the trials of {{ $labels.job }}.
          description: A running study may have too few patients or doses for its model. See its outcome counts.

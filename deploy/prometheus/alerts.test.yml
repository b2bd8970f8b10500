# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 30s

tests:
  - name: a healthy run is quiet, also while its clock moves from silo a to silo b, and after it ends
    interval: 1m
    input_series:
      - {series: 'up{job="simcluster", instance="b"}', values: 1x60}
      - {series: 'simcluster_silo_shards{job="simcluster", instance="b"}', values: 8x60}
      - {series: 'simcluster_process_serving{job="simcluster", instance="a"}', values: 1x10 stale}
      - {series: 'simcluster_process_serving{job="simcluster", instance="b"}', values: 1x60}
      - {series: 'simcluster_run_running{job="simcluster", instance="a", run="r"}', values: 1x10 stale}
      - {series: 'simcluster_run_running{job="simcluster", instance="b", run="r"}', values: _x12 1x8 0x4 stale}
      - {series: 'simcluster_run_failed{instance="b", run="r"}', values: _x12 0x13 stale}
      - {series: 'simcluster_progress_ratio{instance="a", run="r"}', values: 0+0.05x10 stale}
      - {series: 'simcluster_progress_ratio{instance="b", run="r"}', values: _x12 0.55+0.05x8 1x4 stale}
      - {series: 'simcluster_tick_age_seconds{run="r"}', values: 1x20 0x4 stale}
      - {series: 'simcluster_tick_interval_seconds{run="r"}', values: 0x25 stale}
      - {series: 'simcluster_tick_latency_seconds{run="r", percentile="50"}', values: 1x25 stale}
      - {series: 'simcluster_checkpoint_age_seconds{run="r"}', values: 9x20 0x4 stale}
      - {series: 'simcluster_checkpoint_interval_seconds{run="r"}', values: 10x25 stale}
      - {series: 'simcluster_episode_reached{run="r"}', values: 1000+100x25 stale}
      - {series: 'simcluster_episodes_total{run="r", learner="l"}', values: 10000+1000x25 stale}
      - {series: 'simcluster_regret_fleet{run="r", learner="l"}', values: 50000+1000x25 stale}
      - {series: 'simcluster_gap_mean{run="r", learner="l"}', values: 1x25 stale}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[1h])', eval_time: 1h, exp_samples: []}

  - name: a stall is told from a slow pace and from a long tick
    interval: 1m
    input_series:
      - {series: 'simcluster_tick_age_seconds{run="stuck"}', values: 0+60x9}
      - {series: 'simcluster_tick_interval_seconds{run="stuck"}', values: 0x9}
      - {series: 'simcluster_progress_ratio{run="stuck"}', values: 0.5x9}
      - {series: 'simcluster_tick_age_seconds{run="slow-pace"}', values: 0+60x9}
      - {series: 'simcluster_tick_interval_seconds{run="slow-pace"}', values: 600x9}
      - {series: 'simcluster_progress_ratio{run="slow-pace"}', values: 0.5x9}
      - {series: 'simcluster_tick_age_seconds{run="long-tick"}', values: 0+60x9}
      - {series: 'simcluster_tick_interval_seconds{run="long-tick"}', values: 0x9}
      - {series: 'simcluster_progress_ratio{run="long-tick"}', values: 0+0.01x9}
    alert_rule_test:
      - {eval_time: 2m, alertname: SimClusterRunStalled, exp_alerts: []}
      - eval_time: 8m
        alertname: SimClusterRunStalled
        exp_alerts:
          - exp_labels: {run: stuck, severity: critical}
            exp_annotations:
              summary: Run stuck has not moved for two minutes.
              description: "`simcluster status` gives the reason, which is usually Redis or a silo that does not answer."

  - name: the only silo dies in the middle of a run
    interval: 1m
    input_series:
      - {series: 'up{job="simcluster", instance="a"}', values: 1x2 0x9}
      - {series: 'simcluster_silo_shards{job="simcluster", instance="a"}', values: 8x2 stale}
      - {series: 'simcluster_process_serving{job="simcluster", instance="a"}', values: 1x2 stale}
      - {series: 'simcluster_run_running{job="simcluster", instance="a", run="r"}', values: 1x2 stale}
    alert_rule_test:
      - eval_time: 6m
        alertname: SimClusterSiloDown
        exp_alerts:
          - exp_labels: {job: simcluster, instance: a, severity: warning}
            exp_annotations:
              summary: Silo a does not answer.
              description: The others take over its shards, if they have the memory.
      - eval_time: 6m
        alertname: SimClusterHasNoSilos
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No silo is in the cluster.
              description: Runs wait in Redis until one joins.
      - eval_time: 6m
        alertname: SimClusterRunHasNoClock
        exp_alerts:
          - exp_labels: {run: r, severity: critical}
            exp_annotations:
              summary: Run r was running, and no silo reports it now.
              description: It goes on by itself once a silo is up and reaches Redis.

  - name: a failed run is told from one that was resumed on another silo
    interval: 1m
    input_series:
      - {series: 'simcluster_run_failed{instance="a", run="failed"}', values: 1x4}
      - {series: 'simcluster_run_running{instance="a", run="failed"}', values: 0x4}
      - {series: 'simcluster_run_failed{instance="a", run="resumed"}', values: 1x4}
      - {series: 'simcluster_run_running{instance="b", run="resumed"}', values: 1x4}
    alert_rule_test:
      - eval_time: 1m
        alertname: SimClusterRunFailed
        exp_alerts:
          - exp_labels: {run: failed, severity: critical}
            exp_annotations:
              summary: Run failed has failed.
              description: "`simcluster status` gives the reason, and `simcluster resume` tries again."

  - name: linear regret is told from early exploration, and from an offline study's gap
    interval: 1m
    input_series:
      - {series: 'simcluster_run_running{run="r"}', values: 1x9}
      - {series: 'simcluster_episode_reached{run="r"}', values: 100+100x9}
      - {series: 'simcluster_episodes_total{run="r", learner="naive"}', values: 1000+1000x9}
      - {series: 'simcluster_regret_fleet{run="r", learner="naive"}', values: 3000+3000x9}
      - {series: 'simcluster_gap_mean{run="r", learner="naive"}', values: 3x9}
      - {series: 'simcluster_episodes_total{run="r", learner="offline"}', values: 1000+1000x9}
      - {series: 'simcluster_regret_fleet{run="r", learner="offline"}', values: 0x9}
      - {series: 'simcluster_gap_mean{run="r", learner="offline"}', values: 3x9}
    alert_rule_test:
      - {eval_time: 3m, alertname: SimClusterRegretGrowsLinearly, exp_alerts: []}
      - eval_time: 7m
        alertname: SimClusterRegretGrowsLinearly
        exp_alerts:
          - exp_labels: {run: r, learner: naive, severity: warning}
            exp_annotations:
              summary: The regret of naive in run r grows linearly.
              description: It has stopped improving. It may pool periods that differ, or take censored sales for demand.

  - name: old checkpoints are judged by the run's own interval
    interval: 1m
    input_series:
      - {series: 'simcluster_checkpoint_age_seconds{run="small"}', values: 0+60x9}
      - {series: 'simcluster_checkpoint_interval_seconds{run="small"}', values: 10x9}
      - {series: 'simcluster_tick_interval_seconds{run="small"}', values: 0x9}
      - {series: 'simcluster_tick_latency_seconds{run="small", percentile="50"}', values: 1x9}
      - {series: 'simcluster_checkpoint_age_seconds{run="large"}', values: 0+60x9}
      - {series: 'simcluster_checkpoint_interval_seconds{run="large"}', values: 300x9}
      - {series: 'simcluster_tick_interval_seconds{run="large"}', values: 0x9}
      - {series: 'simcluster_tick_latency_seconds{run="large", percentile="50"}', values: 30x9}
    alert_rule_test:
      - eval_time: 5m
        alertname: SimClusterCheckpointsOld
        exp_alerts:
          - exp_labels: {run: small, severity: warning}
            exp_annotations:
              summary: Run small has a shard that is long overdue to save.
              description: A crash would replay all its work since. Check Redis's memory and disk.

  - name: an embedded run is quiet before it starts and after it exits, even if its end was never scraped
    interval: 1m
    input_series:
      - {series: 'up{job="simcluster", instance="a"}', values: 0x5 1 0x53}
      - {series: 'up{job="simcluster", instance="never-seen"}', values: 0x60}
      - {series: 'simcluster_process_serving{job="simcluster", instance="a"}', values: _x6 0 stale}
      - {series: 'simcluster_silo_shards{job="simcluster", instance="a"}', values: _x6 8 stale}
      - {series: 'simcluster_run_running{job="simcluster", instance="a", run="r"}', values: _x6 1 stale}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS[1h])', eval_time: 1h, exp_samples: []}

  - name: DNS has never named a silo
    alert_rule_test:
      - eval_time: 3m
        alertname: SimClusterHasNoSilos
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No silo is in the cluster.
              description: Runs wait in Redis until one joins.

  - name: a failed threshold outlasts the process that reported it, but not a later run of the same name
    interval: 1m
    input_series:
      - {series: 'simcluster_threshold_failed{run="r", threshold="missed_ticks <= 10"}', values: 0 1 stale}
      - {series: 'simcluster_threshold_failed{run="again", threshold="missed_ticks <= 10"}', values: 1 stale 0 stale}
    alert_rule_test:
      - eval_time: 4m
        alertname: SimClusterThresholdFailed
        exp_alerts:
          - exp_labels: {run: r, threshold: missed_ticks <= 10, severity: critical}
            exp_annotations:
              summary: Run r has failed its threshold missed_ticks <= 10.
              description: "Its exit code is 3. `simcluster status` or the run's report gives the value."
      - {eval_time: 7m, alertname: SimClusterThresholdFailed, exp_alerts: []}

  - name: the leader's bad group is told from a narrow loss and from a loser's, and is quiet once the run has ended well
    interval: 1m
    input_series:
      - {series: 'simcluster_run_running{run="r"}', values: 1x4 0x4}
      - {series: 'simcluster_episode_reached{run="r"}', values: 700x9}
      - {series: 'simcluster_regret_mean{run="r", learner="leader"}', values: 5000x9}
      - {series: 'simcluster_regret_mean{run="r", learner="other"}', values: 14000x9}
      - {series: 'simcluster_regret_mean{run="r", learner="optimal"}', values: 0x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="leader", group="fresh"}', values: 32000x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="leader", group="fresh"}', values: 40x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="other", group="fresh"}', values: 20000x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="other", group="fresh"}', values: 2x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="optimal", group="fresh"}', values: 0x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="optimal", group="fresh"}', values: 0x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="leader", group="narrow"}', values: 18000x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="leader", group="narrow"}', values: 30x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="other", group="narrow"}', values: 16000x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="other", group="narrow"}', values: 2x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="leader", group="staples"}', values: 2000x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="leader", group="staples"}', values: 1x9}
      - {series: 'simcluster_group_regret_mean{run="r", learner="other", group="staples"}', values: 13000x9}
      - {series: 'simcluster_group_gap_mean{run="r", learner="other", group="staples"}', values: 2x9}
    alert_rule_test:
      - eval_time: 1m
        alertname: SimClusterLeaderLosesOnGroup
        exp_alerts:
          - exp_labels: {run: r, group: fresh, learner: leader, severity: warning}
            exp_annotations:
              summary: leader leads run r, but is losing on the group fresh.
              description: Another learner has far less regret on that group. Consider giving the group a learner of its own.
      - {eval_time: 6m, alertname: SimClusterLeaderLosesOnGroup, exp_alerts: []}

  - name: a trapped product-location is told from ordinary spread, and a growing lag from a hiccup
    interval: 1m
    input_series:
      - {series: 'simcluster_run_running{run="r"}', values: 1x9}
      - {series: 'simcluster_episode_reached{run="r"}', values: 700x9}
      - {series: 'simcluster_regret_mean{run="r", learner="trapped"}', values: 100x9}
      - {series: 'simcluster_worst_loss{run="r", learner="trapped", product="P1"}', values: 5000x9}
      - {series: 'simcluster_regret_mean{run="r", learner="even"}', values: 100x9}
      - {series: 'simcluster_worst_loss{run="r", learner="even", product="P1"}', values: 500x9}
      - {series: 'simcluster_tick_interval_seconds{run="r"}', values: 0.2x9}
      - {series: 'simcluster_lag_seconds{run="r"}', values: 0 1 1 0 5+5x5}
    alert_rule_test:
      - eval_time: 3m
        alertname: SimClusterProductLocationStandsOut
        exp_alerts:
          - exp_labels: {run: r, learner: trapped, severity: info}
            exp_annotations:
              summary: One product-location has over 20 times the mean regret of trapped in run r.
              description: The learner may be trapped at a low level there. The learning dashboard names the ten worst.
      - {eval_time: 2m, alertname: SimClusterRunFallsBehind, exp_alerts: []}
      - eval_time: 5m
        alertname: SimClusterRunFallsBehind
        exp_alerts:
          - exp_labels: {run: r, severity: warning}
            exp_annotations:
              summary: Run r does not hold its pace, so its response time is growing or stays high.
              description: "Add silos, or ask for less. `simcluster capacity` finds the highest pace that holds."

# A run's series come from whichever process has its clock, and for a moment from two. So rules take `max by (run)`, never a sum.
groups:
  - name: simcluster-runs
    rules:
      # Progress also moves within a tick, so one long tick of a large fleet is no stall. Nor is the wait of a slow pace.
      - alert: SimClusterRunStalled
        expr: |
          max by (run) (simcluster_tick_age_seconds) > max by (run) (simcluster_tick_interval_seconds) + 120
          unless max by (run) (changes(simcluster_progress_ratio[2m])) > 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Run {{ $labels.run }} has not moved for two minutes.
          description: "`simcluster status` gives the reason, which is usually Redis or a silo that does not answer."

      # With no clock there are no series, so the rule above cannot see this kind of stall. An embedded run is left out, because
      # its series end with its process, which may be before Prometheus has seen the run end.
      - alert: SimClusterRunHasNoClock
        expr: |
          min by (run) (min_over_time(simcluster_run_running{job="simcluster"}[30m])) == 1
          and max by (run) (
            last_over_time(simcluster_run_running[30m]) and on (job, instance) last_over_time(simcluster_process_serving[30m]) == 1
          )
          unless max by (run) (simcluster_run_running)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Run {{ $labels.run }} was running, and no silo reports it now.
          description: It goes on by itself once a silo is up and reaches Redis.

      - alert: SimClusterRunFailed
        expr: max by (run) (simcluster_run_failed) == 1 unless max by (run) (simcluster_run_running) == 1
        labels: {severity: critical}
        annotations:
          summary: Run {{ $labels.run }} has failed.
          description: "`simcluster status` gives the reason, and `simcluster resume` tries again."

      # An embedded run reports its outcome once and exits, so the rule looks back.
      - alert: SimClusterThresholdFailed
        expr: max by (run, threshold) (last_over_time(simcluster_threshold_failed[5m])) == 1
        labels: {severity: critical}
        annotations:
          summary: Run {{ $labels.run }} has failed its threshold {{ $labels.threshold }}.
          description: "Its exit code is 3. `simcluster status` or the run's report gives the value."

      # A mean over the fleet hides a small group. A regret of 0 is left out, so that `optimal` is neither the leader nor the best.
      # A run in waves stays at episode 0, and its figures are those of product-locations that have finished.
      # A run that ends well has nothing more to act on, but one that failed a threshold keeps this alert as a likely reason.
      - alert: SimClusterLeaderLosesOnGroup
        expr: |
          max by (run, group, learner) (simcluster_group_regret_mean)
            > on (run, group) group_left () 1.25 * min by (run, group) (simcluster_group_regret_mean > 0)
          and max by (run, group, learner) (simcluster_group_gap_mean)
            > on (run, group) group_left () min by (run, group) (simcluster_group_gap_mean and simcluster_group_regret_mean > 0)
          and on (run, learner) bottomk by (run) (1, max by (run, learner) (simcluster_regret_mean > 0))
          and on (run) (simcluster_episode_reached >= 100 or simcluster_episode_reached == 0)
          and on (run) (simcluster_run_running == 1 or simcluster_threshold_failed == 1)
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.learner }} leads run {{ $labels.run }}, but is losing on the group {{ $labels.group }}."
          description: Another learner has far less regret on that group. Consider giving the group a learner of its own.

      - alert: SimClusterProductLocationStandsOut
        expr: |
          max by (run, learner) (simcluster_worst_loss) > 20 * max by (run, learner) (simcluster_regret_mean > 0)
          and on (run) simcluster_episode_reached >= 500
          and on (run) simcluster_run_running == 1
        for: 2m
        labels: {severity: info}
        annotations:
          summary: One product-location has over 20 times the mean regret of {{ $labels.learner }} in run {{ $labels.run }}.
          description: The learner may be trapped at a low level there. The learning dashboard names the ten worst.

      # Lag is what a pace that is not held adds up to, and every tick's response time includes it.
      - alert: SimClusterRunFallsBehind
        expr: |
          max by (run) (simcluster_lag_seconds) > 1 + 2 * max by (run) (simcluster_tick_interval_seconds)
          and on (run) simcluster_run_running == 1
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: Run {{ $labels.run }} does not hold its pace, so its response time is growing or stays high.
          description: "Add silos, or ask for less. `simcluster capacity` finds the highest pace that holds."

      # The next episode's gap over the mean gap so far is the slope of regret on log axes: 1 is linear, 0.5 a square root.
      # Early episodes are left out, because dp-lcb explores at max_stock by design.
      - alert: SimClusterRegretGrowsLinearly
        expr: |
          max by (run, learner) (simcluster_gap_mean * simcluster_episodes_total / (simcluster_regret_fleet > 0)) > 0.9
          and on (run) max by (run) (simcluster_episode_reached) >= 500
          and on (run) max by (run) (simcluster_run_running) == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: The regret of {{ $labels.learner }} in run {{ $labels.run }} grows linearly.
          description: It has stopped improving. It may pool periods that differ, or take censored sales for demand.

      # Shards save during ticks, so a long tick or a slow pace stretches the interval.
      - alert: SimClusterCheckpointsOld
        expr: |
          max by (run) (simcluster_checkpoint_age_seconds)
            > 60 + 3 * (
              max by (run) (simcluster_checkpoint_interval_seconds + simcluster_tick_interval_seconds)
              + max by (run) (simcluster_tick_latency_seconds{percentile="50"})
            )
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Run {{ $labels.run }} has a shard that is long overdue to save.
          description: A crash would replay all its work since. Check Redis's memory and disk.

  - name: simcluster-silos
    rules:
      # `run --http` is meant to exit, so only an address at which `serve` last answered counts.
      - alert: SimClusterSiloDown
        expr: up{job="simcluster"} == 0 and on (job, instance) last_over_time(simcluster_process_serving[1d]) == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Silo {{ $labels.instance }} does not answer.
          description: The others take over its shards, if they have the memory.

      # A stopped container leaves DNS, and so has no `up` to be 0. With fixed targets, there must once have been a cluster.
      - alert: SimClusterHasNoSilos
        expr: absent(simcluster_silo_shards) and on () (absent(up) or last_over_time(simcluster_process_serving[1d]) == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No silo is in the cluster.
          description: Runs wait in Redis until one joins.

# A paced load test that passes or fails: 10,000 grains in lock-step, five ticks a second.
name: load-test
episodes: 100
periods: 7
max_stock: 30
fleet: {products: 100, locations: 100}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}

learners:
  - {name: aggregated, algorithm: dp-lcb, estimator: aggregated}

# The clock changes the load, and never a result.
clock:
  episodes_per_tick: 1       # every grain is woken for every episode
  tick_interval: 200ms       # without it, ticks follow each other as fast as they can
  checkpoint_interval: 10s

# If one fails, the exit code is 3. A metric is a field of summary.json: a learner's, or else one of performance.
# `simcluster capacity` finds the highest pace at which these hold.
thresholds:
  - {metric: response_p99_seconds, max: 0.5}    # from when a tick was due until it ended, so a backlog counts
  - {metric: missed_ticks, max: 10}
  - {learner: aggregated, metric: fill_rate, min: 0.95}

# A load test in stages: a calm pace, a climb, a spike, and the recovery from it.
name: load-stages
tags: {team: fresh}          # your own labels, which summary.json and the metrics repeat
periods: 7                   # there is no `episodes`: the stages decide how many are played
max_stock: 30
fleet: {products: 50, locations: 40}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}

learners:
  - {name: aggregated, algorithm: dp-lcb, estimator: aggregated}

clock:
  episodes_per_tick: 1
  stages:
    - {name: calm, ticks_per_second: 5, duration: 5s}
    - {name: climb, ticks_per_second: 20, duration: 10s, ramp: true}    # evenly from 5 to 20
    - {name: spike, ticks_per_second: 200, duration: 1s}
    - {name: recovery, ticks_per_second: 5, duration: 10s}

thresholds:
  - {metric: response_p99_seconds, max: 0.5, stage: calm, abort: true}    # if even this fails, stop at once
  - {metric: response_p99_seconds, max: 0.5, stage: climb}
  - {metric: lag_seconds, max: 0.1, stage: recovery}                      # the backlog of the spike has been worked off

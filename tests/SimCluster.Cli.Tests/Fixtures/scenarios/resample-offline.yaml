# Every offline learner with every estimator, on demand that is drawn from records.
episodes: 60
periods: 3
grid_points: 16
costs: {holding: 1, lost_sale: 3}
demand: {type: history, file: shop.csv, mode: resample}
logging: {type: uniform}
learners:
  - {name: dp-ucb-period-wise, algorithm: dp-ucb, estimator: period-wise}
  - {name: dp-ucb-aggregated, algorithm: dp-ucb, estimator: aggregated}
  - {name: greedy-period-wise, algorithm: greedy, estimator: period-wise}
  - {name: greedy-aggregated, algorithm: greedy, estimator: aggregated}
  - {name: kaplan-meier-period-wise, algorithm: kaplan-meier, estimator: period-wise}
  - {name: kaplan-meier-aggregated, algorithm: kaplan-meier, estimator: aggregated}
  - {name: kaplan-meier-adaptive, algorithm: kaplan-meier, estimator: adaptive}
  - {name: sales-as-demand-period-wise, algorithm: sales-as-demand, estimator: period-wise}
  - {name: sales-as-demand-aggregated, algorithm: sales-as-demand, estimator: aggregated}
  - {name: sail-period-wise, algorithm: sail, estimator: period-wise}
  - {name: sail-aggregated, algorithm: sail, estimator: aggregated}
  - {name: bold, algorithm: dp-ucb, confidence: {c1: 0.2, c2: 0.1}, delta: 0.2}
  - {name: theory, algorithm: dp-ucb, confidence: theory}
  - {algorithm: fixed, levels: 5}
  - {algorithm: optimal}

# Every online learner with every estimator, on records with holes, stock-outs and fractions.
periods: 3
grid_points: 16
costs: {holding: 1, lost_sale: 3}
demand: {type: history, file: shop.csv, mode: replay}
learners:
  - {name: dp-lcb-period-wise, algorithm: dp-lcb, estimator: period-wise}
  - {name: dp-lcb-aggregated, algorithm: dp-lcb, estimator: aggregated}
  - {name: greedy-period-wise, algorithm: greedy, estimator: period-wise}
  - {name: greedy-aggregated, algorithm: greedy, estimator: aggregated}
  - {name: kaplan-meier-period-wise, algorithm: kaplan-meier, estimator: period-wise}
  - {name: kaplan-meier-aggregated, algorithm: kaplan-meier, estimator: aggregated}
  - {name: kaplan-meier-adaptive, algorithm: kaplan-meier, estimator: adaptive}
  - {name: sales-as-demand-period-wise, algorithm: sales-as-demand, estimator: period-wise}
  - {name: sales-as-demand-aggregated, algorithm: sales-as-demand, estimator: aggregated}
  - {name: thompson-period-wise, algorithm: thompson, estimator: period-wise}
  - {name: thompson-aggregated, algorithm: thompson, estimator: aggregated}
  - {name: thompson-adaptive, algorithm: thompson, estimator: adaptive}
  - {name: gradient-period-wise, algorithm: gradient, estimator: period-wise}
  - {name: gradient-aggregated, algorithm: gradient, estimator: aggregated}
  - {name: sail-ce-period-wise, algorithm: sail-ce, estimator: period-wise}
  - {name: sail-ce-aggregated, algorithm: sail-ce, estimator: aggregated}
  - {name: bold, algorithm: dp-lcb, confidence: {c1: 0.2, c2: 0.1}, delta: 0.2}
  - {name: theory, algorithm: dp-lcb, confidence: theory}
  - {name: long-steps, algorithm: gradient, gamma: 2}
  - {algorithm: fixed, levels: 5}
  - {algorithm: optimal}
sweep:
  opening_stock: [0, carry]
record: {first: 2}

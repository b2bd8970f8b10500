# The instances behind the paper's offline lower bound for stationary demand (Theorem 5.8).
# Demand is 10 with chance 1/2 + e or 1/2 - e, and otherwise 0. Every level should be 10 or 0, and the wrong ones cost
# 2 e x 10 x 8 periods. With e = 1 / sqrt(128 x episodes x periods) = 1 / 1024, the log is too short to tell: the proof gives
# every learner a mean gap of 10 x 8 e / 8 = 0.0098 or more in one of the two groups.
name: paper-hard-stationary
episodes: 1024
periods: 8
max_stock: 10
costs: {holding: 1, lost_sale: 1}
demand: {type: table, values: [0, 10]}
fleet:
  products: 200
  groups:
    - {name: high, demand: {probabilities: [0.4990234375, 0.5009765625]}}
    - {name: low, demand: {probabilities: [0.5009765625, 0.4990234375]}}
logging: {type: fixed, levels: [10, 10, 10, 10, 10, 10, 10, 10]}   # nothing is censored
learners:
  - {algorithm: dp-ucb, estimator: aggregated}
  - {algorithm: greedy, estimator: aggregated}

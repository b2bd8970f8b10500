# The instances behind the paper's lower bound on regret for stationary demand (Theorem 6.6).
# They are those of paper-hard-stationary, played online. No episode has more records than that log, so the same bound holds
# for each: every learner has a mean regret of 1024 x 0.0098 = 10 or more in one of the two groups.
name: paper-hard-online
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
learners:
  - {algorithm: dp-lcb, estimator: aggregated}
  - {algorithm: greedy, estimator: aggregated}
  - {algorithm: thompson, estimator: aggregated}

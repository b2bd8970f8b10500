# Every online learner with every estimator, on every type of demand.
seed: 7
episodes: 60
periods: 3
max_stock: 12
grid_points: 16
costs: {holding: [1, 0.5, 1.5], lost_sale: {choice: [2, 3, 7], weights: [2, 2, 1], per: product}}
demand: {type: poisson, mean: {uniform: [2, 5]}, season: {amplitude: 0.4, phase: 1}}
fleet:
  products: 2
  locations: 3
  groups:
    - name: poisson
    - name: erratic
      demand:
        type: negative-binomial
        mean: {multiply: [{lognormal: {median: 2, sigma: 0.2}, per: product}, {uniform: [0.5, 1.5], per: location}]}
        dispersion: 3
        season: {factors: [0.7, 1, 1.3]}
    - {name: table, max_stock: 6, demand: {type: table, values: [0, 2, 6], probabilities: [0.5, 0.3, 0.2]}}
    - {name: gamma, demand: {type: gamma, mean: {uniform: [3, 5]}, cv: 0.4}}
    - {name: lognormal, demand: {type: lognormal, mean: [3, 4, 5], sd: 1.2}}
    - {name: normal, demand: {type: normal, mean: 5, sd: 1.5, season: {amplitude: 0.3}}}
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
  opening_stock: [0, 4, carry]
record: {products: [poisson-1, gamma-2], locations: [L2]}

# Every offline learner with every estimator, on every type of demand and every logging policy.
seed: 7
episodes: 100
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
sweep:
  logging:
    - {type: uniform}
    - {type: uniform, up_to: 4}
    - {type: fixed, levels: [3, 5, 4], chance_of_max_stock: 0.1}
    - {type: optimal, chance_of_max_stock: 0.05}
record: {first: 2}

# Every online learner and estimator on 500 product-locations, from no season to a strong one, over a short run and a long one.
name: all-learners
periods: 12
max_stock: 30
fleet: {products: 25, locations: 20}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10}
sweep:
  episodes: [104, 1024]
  demand.season.amplitude: [0, 0.05, 0.1, 0.25, 0.5]
learners:
  - {name: thompson-adaptive, algorithm: thompson, estimator: adaptive, draws: exact}
  - {name: thompson, algorithm: thompson, estimator: period-wise, draws: exact}
  - {name: thompson-aggregated, algorithm: thompson, estimator: aggregated, draws: exact}
  - {name: kaplan-meier-adaptive, algorithm: kaplan-meier, estimator: adaptive}
  - {name: kaplan-meier, algorithm: kaplan-meier, estimator: period-wise}
  - {name: kaplan-meier-aggregated, algorithm: kaplan-meier, estimator: aggregated}
  - {name: gradient, algorithm: gradient}
  - {name: gradient-aggregated, algorithm: gradient, estimator: aggregated}
  - {name: dp-lcb, algorithm: dp-lcb}
  - {name: dp-lcb-aggregated, algorithm: dp-lcb, estimator: aggregated}
  - {name: greedy, algorithm: greedy}
  - {name: sail-ce, algorithm: sail-ce}
  - {name: sales-as-demand, algorithm: sales-as-demand}

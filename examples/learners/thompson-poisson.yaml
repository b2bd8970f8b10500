# Thompson sampling against DP-LCB on the demand of the paper's coverage experiment.
name: thompson-poisson
periods: 6
max_stock: 30
fleet: {products: 25, locations: 20}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}
sweep:
  episodes: [104, 2048]
learners:
  - {algorithm: thompson, estimator: period-wise, draws: exact}
  - {algorithm: dp-lcb}

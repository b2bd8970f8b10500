# Thompson sampling on the demand of bench-poisson.yaml, with a fifth of its fleet.
name: bench-thompson
seed: 1
episodes: 2048
periods: 12
max_stock: 30
fleet: {products: 40, locations: 50}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}
learners:
  - {name: thompson, algorithm: thompson, estimator: period-wise, draws: exact}

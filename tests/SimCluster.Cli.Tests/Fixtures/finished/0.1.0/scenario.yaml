name: small
seed: 1
episodes: 20
periods: 3
max_stock: 12
opening_stock: 0
fleet: {products: 3, locations: 2}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 4}
learners:
  - {name: pooled, algorithm: thompson, estimator: aggregated}

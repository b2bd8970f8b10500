# How alike must the stores be for sharing their records to pay? sigma is the spread of their sizes.
name: sharing-sweep
episodes: 104
warm_up: 1                    # the first week is played at max_stock by both
periods: 7
max_stock: 60
fleet: {products: 4, locations: 30}
costs: {holding: 1, lost_sale: 3}
demand:
  type: poisson
  mean: {lognormal: {median: 8, sigma: 0}}
learners:
  - {name: alone, algorithm: thompson, estimator: aggregated, draws: exact}
  - {name: shared, algorithm: thompson, estimator: aggregated, share: product, draws: exact}
sweep:
  demand.mean.lognormal.sigma: {from: 0, to: 0.3, step: 0.05}

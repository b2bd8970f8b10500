# Demand rises by half, and strands a learner whose levels can only fall. Forgetting gets it out.
name: shift
episodes: 156
periods: 7
max_stock: 30
fleet: {products: 8, locations: 25}
costs: {holding: 1, lost_sale: 3}
demand:
  type: poisson
  mean: 8
  shifts: [{episode: 70, factor: 1.5}]
learners:
  - {name: dp-lcb, algorithm: dp-lcb, estimator: aggregated, share: product}
  - {name: dp-lcb-forgets, algorithm: dp-lcb, estimator: aggregated, share: product, memory: 40}
  - {name: thompson, algorithm: thompson, estimator: aggregated, share: product}
  - {name: thompson-forgets, algorithm: thompson, estimator: aggregated, share: product, memory: 40}

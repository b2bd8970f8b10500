# Demand rises by half, and strands a learner whose levels can only fall. Forgetting gets it out.
name: shift
episodes: 156
periods: 7
max_stock: 30
fleet: {products: 10, locations: 10}
costs: {holding: 1, lost_sale: 3}
demand:
  type: poisson
  mean: 8
  shifts: [{episode: 80, factor: 1.5}]
learners:
  - {name: dp-lcb, algorithm: dp-lcb, estimator: aggregated, confidence: tight}
  - {name: dp-lcb-forgets, algorithm: dp-lcb, estimator: aggregated, confidence: tight, memory: 26}
  - {name: thompson, algorithm: thompson, estimator: aggregated}
  - {name: thompson-forgets, algorithm: thompson, estimator: aggregated, memory: 26}

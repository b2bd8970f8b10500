# Where does aggregation win? A grid of seasonal strength against the length of the run.
name: aggregation-sweep
periods: 7
max_stock: 35
fleet: {products: 10, locations: 10}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10}

# One run covers every combination. The keys are those of --set, such as costs.lost_sale or learners.aggregated.delta.
sweep:
  demand.season.amplitude: [0, 0.2, 0.4, 0.6, 0.8]
  episodes: [128, 512, 2048, 8192]

learners:
  - {name: period-wise, algorithm: dp-lcb, estimator: period-wise}
  - {name: aggregated, algorithm: dp-lcb, estimator: aggregated}

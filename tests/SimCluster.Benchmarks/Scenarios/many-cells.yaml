# 10,000 small cells. Compare it with the same fleet as one cell: --set sweep=null --set fleet.products=80000
name: many-cells
episodes: 256
periods: 7
max_stock: 35
fleet: {products: 8, locations: 5}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.3}}
sweep:
  demand.season.amplitude: {from: 0, to: 0.6, count: 25}
  demand.mean: {from: 4, to: 12, count: 20}
  costs.lost_sale: {from: 1, to: 20, count: 20, log: true}
learners:
  - {name: period-wise, algorithm: dp-lcb, estimator: period-wise}
  - {name: aggregated, algorithm: dp-lcb, estimator: aggregated}

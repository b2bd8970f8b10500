# The adaptive estimator away from smooth seasons: weekday peaks, slow movers, erratic demand and other cost ratios.
name: adaptive-elsewhere
periods: 7
max_stock: 40
costs: {holding: 1, lost_sale: 3}
fleet:
  products: 25
  locations: 20
  groups:
    - name: weekdays
      demand: {type: negative-binomial, mean: 5, dispersion: 3, season: {factors: [0.6, 0.6, 0.8, 0.8, 1.1, 1.8, 1.3]}}
    - name: one-peak
      demand: {type: poisson, mean: [8, 8, 8, 8, 8, 16, 8]}
    - name: erratic
      demand: {type: negative-binomial, mean: 5, dispersion: 1}
    - name: dear-stock-outs
      costs: {lost_sale: 19}
      demand: {type: poisson, mean: 12, season: {amplitude: 0.15}}
    - name: dear-leftovers
      costs: {lost_sale: 0.5}
      demand: {type: poisson, mean: 12, season: {amplitude: 0.15}}
    - name: slow
      max_stock: 10
      demand: {type: poisson, mean: 0.7, season: {amplitude: 0.5}}
sweep:
  episodes: [104, 1024]
learners:
  - {name: adaptive, algorithm: thompson, estimator: adaptive, draws: exact}
  - {name: period-wise, algorithm: thompson, estimator: period-wise, draws: exact}
  - {name: aggregated, algorithm: thompson, estimator: aggregated, draws: exact}

# Goods sold by weight: gamma demand, learned on a grid of levels.
name: continuous
episodes: 520
periods: 7
max_stock: 25      # kilograms, like every quantity here and in the results
grid_points: 100   # levels are multiples of 25 / 100 = 0.25; a finer grid is closer, and slower
fleet: {products: 10, locations: 10}
costs: {holding: 0.8, lost_sale: 4.5}    # per kilogram

demand:
  type: gamma      # or lognormal, or normal
  mean: {uniform: [4.5, 7.5], per: product}
  cv: 0.35         # the standard deviation as a share of the mean; or give it outright, as sd
  season: {amplitude: 0.3, phase: -4}

learners:
  - {name: dp-lcb, algorithm: dp-lcb}
  - {name: thompson, algorithm: thompson, estimator: adaptive}
  - {name: always-9.5, algorithm: fixed, levels: 9.5}

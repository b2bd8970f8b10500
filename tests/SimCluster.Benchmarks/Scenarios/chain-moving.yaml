# A chain with a yearly season, trends and promotions, in which no two product-locations are alike.
name: chain-moving
seed: 1
episodes: 104
warm_up: 1
periods: 7
max_stock: 60
fleet: {products: 20, locations: 50}
costs: {holding: 1, lost_sale: 3}
demand:
  type: negative-binomial
  dispersion: 8
  season: {factors: [0.8, 0.7, 0.8, 0.9, 1.3, 1.7, 0.8]}
  trend: {uniform: [-0.004, 0.004], per: product}
  year: {episodes: 52, amplitude: 0.3, phase: {uniform: [0, 52], per: product}}
  promotions: {chance: 0.1, lift: 1.8, per: product}
  mean:
    multiply:
      - {uniform: [3, 8], per: product}
      - {uniform: [0.5, 1.5], per: location}
      - {lognormal: {median: 1, sigma: 0.2}}
learners:
  - {name: dp-lcb, algorithm: dp-lcb}
  - {name: thompson, algorithm: thompson, estimator: adaptive}

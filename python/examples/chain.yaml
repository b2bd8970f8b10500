# 200 product-locations for two years of weeks. `mine` is played by the program that --learner gives for it.
name: own-policy
episodes: 104
periods: 7
max_stock: 40
fleet: {products: 40, locations: 5}
costs: {holding: 1, lost_sale: 4}
demand:
  type: poisson
  mean: {uniform: [3, 15], per: product}
  season: {amplitude: 0.3}
learners:
  - {name: mine, algorithm: external, options: {window: 8}}
  - {algorithm: dp-lcb}
  - {algorithm: thompson}

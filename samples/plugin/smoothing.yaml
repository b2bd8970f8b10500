episodes: 104
periods: 7
max_stock: 40
fleet: {products: 40, locations: 5}
costs: {holding: 1, lost_sale: 4}
demand: {type: poisson, mean: {uniform: [3, 15], per: product}}
learners:
  - {algorithm: smoothed-sales, options: {weight: 0.1, margin: 3}}
  - {algorithm: thompson}

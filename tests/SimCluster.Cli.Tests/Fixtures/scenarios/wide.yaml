# The cases give it a fleet. Each product-location has a mean of its own, so the order of the sums shows in the last digits.
episodes: 24
periods: 3
max_stock: 12
costs: {holding: 1, lost_sale: 3}
demand:
  type: poisson
  mean: {multiply: [{uniform: [2, 4], per: product}, {uniform: [0.7, 1.3], per: location}]}
learners:
  - {name: first, algorithm: dp-lcb, confidence: {c1: 0.2, c2: 0.2}}
  - {name: second, algorithm: greedy}

# New stores open into a chain. If they share, they start from all that the older stores have learned.
name: new-stores
episodes: 78
warm_up: 51                   # count only from the week in which the new stores open
periods: 7
max_stock: 30
fleet:
  products: 6
  locations: 30
  groups:                     # one store in five is new
    - {name: chain, opens: {choice: [1, 52], weights: [4, 1], per: location}}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: {uniform: [4, 10], per: product}, season: {amplitude: 0.3}}
learners:
  - {name: alone, algorithm: thompson, estimator: period-wise}
  - {name: shared, algorithm: thompson, estimator: period-wise, share: product}

# New stores open into a chain. If they share, they start from all that the older stores have learned.
name: new-stores
episodes: 78
warm_up: 51                   # count only from the week in which the new stores open
periods: 7
max_stock: 30
fleet:
  products: 1
  groups:
    - {name: established, locations: 40}
    - {name: new, locations: 10, opens: 52}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 8, season: {amplitude: 0.3}}
learners:
  - {name: alone, algorithm: thompson}
  - {name: shared, algorithm: thompson, share: fleet}

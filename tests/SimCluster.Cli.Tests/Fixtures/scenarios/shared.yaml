# Pools within a shard and across shards, on the paper's shelf and on a real one.
periods: 3
max_stock: 16
costs: {holding: 1, lost_sale: 4}
demand: {type: poisson, mean: {uniform: [2, 4], per: product}, promotions: {chance: 0.2, lift: 1.5}}
fleet:
  products: 2
  locations: 2
  groups:
    - {name: paper}
    - {name: real, supply: {lead_time: 1}}
learners:
  - {name: forecast-fleet, algorithm: forecast, share: fleet}
  - {name: forecast-product, algorithm: forecast, share: product, share_every: 4}
  - {algorithm: forecast}
  - {algorithm: dp-lcb, confidence: tight, share: fleet}

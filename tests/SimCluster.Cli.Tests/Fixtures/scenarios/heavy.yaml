# So many levels that the work of an episode bounds a shard, at 57 product-locations.
episodes: 2
periods: 1
max_stock: 4096
fleet: {products: 32, locations: 32}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: {uniform: [20, 40], per: product}}
learners: [{algorithm: thompson}]

# 10,000 product-locations for ten years of weeks, one week to a tick. docs/performance.md sets a Python learner beside it.
episodes: 520
periods: 7
max_stock: 30
fleet: {products: 200, locations: 50}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10}
clock: {episodes_per_tick: 1}
learners: [{algorithm: gradient}]

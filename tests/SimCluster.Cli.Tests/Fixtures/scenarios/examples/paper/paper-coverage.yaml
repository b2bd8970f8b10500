# The paper's Figure 1: how far the log's stock reaches decides what dp-ucb can learn.
# Each product is one repetition. The gaps are those of `simcluster reproduce coverage`.
name: paper-coverage
episodes: 16384                # the size of the log; the gap is reported for shorter logs too
periods: 6
max_stock: 30
fleet: {products: 150}
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}
logging: {type: uniform, up_to: 30}
learners:
  - {algorithm: dp-ucb}
sweep:
  logging.up_to: [30, 22, 17, 14, 10]   # the optimal levels reach 17, so under that the coverage ratio is infinite

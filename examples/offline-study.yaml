# How good are levels that are fitted to another policy's log, as the log grows?
name: offline-study
episodes: 1024     # the length of the log; gaps are reported along the way
periods: 6
max_stock: 30
fleet: {products: 20, locations: 10}    # 200 independent logs
costs: {holding: 1, lost_sale: 3}
demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}

# A logging policy makes this an offline study. It chooses the stock, and every learner reads the same log. Others:
#   {type: optimal, chance_of_max_stock: 0.02}
#   {type: fixed, levels: [15, 15, 12, 9, 9, 12]}
logging: {type: uniform, up_to: 30}

# The optimal levels reach 17. A log that never stocks that much cannot find them, however long it is.
sweep:
  logging.up_to: [10, 20, 30]

learners:
  - {name: dp-ucb, algorithm: dp-ucb}
  - {name: greedy, algorithm: greedy}
  - {name: kaplan-meier, algorithm: kaplan-meier, estimator: period-wise}

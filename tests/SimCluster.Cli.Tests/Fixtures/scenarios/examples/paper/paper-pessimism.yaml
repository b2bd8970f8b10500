# The paper's Figure 2: where the optimum is thinly covered, greedy and sail overstock and dp-ucb does not.
# Each product is one repetition. The gaps are those of `simcluster reproduce pessimism`.
name: paper-pessimism
episodes: 1024
periods: 12
max_stock: 30
fleet: {products: 200}
costs: {holding: 1, lost_sale: 3}
demand:
  type: table
  # Demand is at most the middle value with chance 0.76, just over the critical ratio of 0.75. That value is the optimal level.
  probabilities: [0.5, 0.26, 0.24]
  values:
    - [14, 15, 25]
    - [15, 16, 26]
    - [16, 17, 27]
    - [15, 16, 26]
    - [14, 15, 25]
    - [11, 12, 22]
    - [8, 9, 19]
    - [7, 8, 18]
    - [6, 7, 17]
    - [7, 8, 18]
    - [8, 9, 19]
    - [11, 12, 22]
# Only the 5% of periods that stock 30 show whether demand stops at the optimal level.
logging: {type: optimal, chance_of_max_stock: 0.05}
learners:
  - {algorithm: dp-ucb}
  - {algorithm: greedy}
  - {algorithm: sail}

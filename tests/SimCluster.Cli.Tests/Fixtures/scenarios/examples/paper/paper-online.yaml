# The paper's Figure 3: greedy and sail-ce get trapped under a spike of demand, and dp-lcb does not.
# Each product is one repetition. The regrets are those of `simcluster reproduce online`.
name: paper-online
episodes: 2048
periods: 12
max_stock: 30
fleet: {products: 60}
costs: {holding: 1, lost_sale: 3}
demand:
  type: table
  # The higher value is the optimal level. A learner that stocks the lower one sells out every time, and never sees the spike.
  probabilities: [0.65, 0.35]
  values:
    - [15, 25]
    - [16, 26]
    - [17, 27]
    - [16, 26]
    - [15, 25]
    - [12, 22]
    - [9, 19]
    - [8, 18]
    - [7, 17]
    - [8, 18]
    - [9, 19]
    - [12, 22]
learners:
  - {algorithm: dp-lcb}
  - {algorithm: greedy}
  - {algorithm: sail-ce}

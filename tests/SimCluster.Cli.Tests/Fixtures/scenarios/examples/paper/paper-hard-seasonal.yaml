# The instances behind the paper's offline lower bound for seasonal demand (Theorem 5.7).
# An episode is two blocks of three periods. In a block's first period demand is 10 with chance (1 + e) / 2 or (1 - e) / 2, and
# otherwise 0. A miss costs 1 there. The second period has no demand and charges for what is left, and the third clears the shelf.
# So the first level should be 10 or 0, and the wrong one costs 10 e. With e = 1 / (8 sqrt(episodes)) = 1 / 256, the log is too
# short to tell: the proof gives every learner a mean gap of 10 e x 2 blocks / 32 = 0.0024 or more in one of the four groups.
name: paper-hard-seasonal
episodes: 1024
periods: 6
max_stock: 10
costs:
  holding: [0, 1, 1, 0, 1, 1]
  lost_sale: [1, 0, 0, 1, 0, 0]
demand: {type: table, values: [0, 10]}
fleet:
  products: 200
  groups:
    - name: high-high
      demand:
        probabilities: [[0.498046875, 0.501953125], [1, 0], [0, 1], [0.498046875, 0.501953125], [1, 0], [0, 1]]
    - name: high-low
      demand:
        probabilities: [[0.498046875, 0.501953125], [1, 0], [0, 1], [0.501953125, 0.498046875], [1, 0], [0, 1]]
    - name: low-high
      demand:
        probabilities: [[0.501953125, 0.498046875], [1, 0], [0, 1], [0.498046875, 0.501953125], [1, 0], [0, 1]]
    - name: low-low
      demand:
        probabilities: [[0.501953125, 0.498046875], [1, 0], [0, 1], [0.501953125, 0.498046875], [1, 0], [0, 1]]
# Nothing is censored. For a coverage fraction p, use levels of 0 with chance_of_max_stock: p.
logging: {type: fixed, levels: [10, 10, 10, 10, 10, 10]}
learners:
  - {algorithm: dp-ucb}
  - {algorithm: greedy}

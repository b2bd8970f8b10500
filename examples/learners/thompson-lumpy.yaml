# Thompson sampling against DP-LCB on the paper's two instances of lumpy demand, which are built to trap a greedy learner.
name: thompson-lumpy
periods: 12
max_stock: 30
costs: {holding: 1, lost_sale: 3}
fleet:
  products: 25
  locations: 20
  groups:
    - name: pessimism
      demand:
        type: table
        values: [[14, 15, 25], [15, 16, 26], [16, 17, 27], [15, 16, 26], [14, 15, 25], [11, 12, 22],
                 [8, 9, 19], [7, 8, 18], [6, 7, 17], [7, 8, 18], [8, 9, 19], [11, 12, 22]]
        probabilities: [0.5, 0.26, 0.24]
    - name: bimodal
      demand:
        type: table
        values: [[15, 25], [16, 26], [17, 27], [16, 26], [15, 25], [12, 22], [9, 19], [8, 18], [7, 17], [8, 18], [9, 19], [12, 22]]
        probabilities: [0.65, 0.35]
sweep:
  episodes: [104, 2048]
learners:
  - {algorithm: thompson, estimator: period-wise, draws: exact}
  - {algorithm: dp-lcb}

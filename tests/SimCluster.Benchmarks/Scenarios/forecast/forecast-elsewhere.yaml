# The forecast learner against adaptive Thompson sampling where it should be weakest: the paper's lumpy demand, and a slow mover.
name: forecast-elsewhere
periods: 12
max_stock: 30
costs: {holding: 1, lost_sale: 3}
fleet:
  products: 20
  locations: 10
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
    - name: slow
      demand: {type: poisson, mean: 0.7, season: {amplitude: 0.6}}
sweep:
  episodes: [104, 2048]
learners:
  - {algorithm: forecast, share: none}
  - {algorithm: thompson, estimator: adaptive}

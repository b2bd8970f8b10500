# Replays a bakery chain's year of sales, to see how each learner would have done on it.
name: bakery-backtest
periods: 7
costs: {holding: 1, lost_sale: 3}
demand:
  type: history
  file: bakery.csv
learners:
  - {name: forecast, algorithm: forecast}
  - {name: dp-lcb, algorithm: dp-lcb, confidence: tight}
  - {name: greedy, algorithm: greedy}
  - {name: kaplan-meier, algorithm: kaplan-meier}
  - {name: thompson, algorithm: thompson}

# A small chain's exports, from which fit works out a night's orders.
#
# Try: simcluster fit sales.csv --cost-file products.csv --position stock.csv --open-orders open-orders.csv --calendar holidays.csv --calendar promotions.csv --as-of 2025-12-15 --out tonight
#
# Add --backtest 12 --current current.csv to set those orders against the chain's own min and max.
# As a scenario, this file replays the same sales, on the terms of the same product master, for any learners that you list.
name: orders
periods: 7
warm_up: 12
demand:
  type: history
  file: sales.csv
  cost_file: products.csv
  calendar: [holidays.csv, promotions.csv]
learners:
  - {algorithm: forecast}
  - {name: current, algorithm: fixed, levels_file: current.csv}

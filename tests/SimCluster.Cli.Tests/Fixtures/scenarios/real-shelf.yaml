# Every learner that can run a real shelf. One group is solved exactly, and the other has stock that expires.
periods: 3
max_stock: 10
costs: {holding: 1, lost_sale: 4}
demand: {type: poisson, mean: 2}
fleet:
  products: 1
  locations: 2
  groups:
    - {name: solved, costs: {order: 2}, supply: {lead_time: 1, order_periods: [1, 3], pack_size: 2, capacity: 12}}
    - {name: fresh, supply: {lead_time: 2, shelf_life: 3}, demand: {trend: 0.01}}
learners:
  - {algorithm: dp-lcb}
  - {algorithm: greedy}
  - {algorithm: kaplan-meier}
  - {name: forgetful, algorithm: kaplan-meier, memory: 4, share: product}
  - {algorithm: sales-as-demand}
  - {algorithm: thompson}
  - {algorithm: forecast}
  - {algorithm: moving-average}
  - {algorithm: fixed, levels: 8, reorder_points: 5}
  - {name: from-file, algorithm: fixed, levels_file: levels.csv}
  - {algorithm: informed}

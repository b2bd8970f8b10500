# Learning with a lead time, from an empty shelf. A dispersion of 1 is geometric demand, and a million is Poisson.
# Profit per period is 10 x lost_sale - mean_realised_cost / episodes, in cells.csv.
name: lead-time-cells
seed: 1
episodes: 200
periods: 1
max_stock: 150
fleet: {products: 500, locations: 1}
costs: {holding: 1, lost_sale: 5}
supply: {lead_time: 1}
demand: {type: negative-binomial, mean: 10, dispersion: 1}
learners:
  - {name: forecast, algorithm: forecast, guess: 12, share: none}
  - {name: informed, algorithm: informed}
sweep:
  demand.dispersion: [1000000, 1]
  costs.lost_sale: [5, 10]
  supply.lead_time: [1, 3, 5, 7]

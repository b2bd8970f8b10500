# A fresh product in 256 shops. It comes two days after it is ordered, and keeps for three. train.py trains `trained` on it.
name: fresh
episodes: 104
warm_up: 26
periods: 7
fleet: {products: 16, locations: 16}
costs: {holding: 0.05, lost_sale: 2, waste: 1.5}
supply: {lead_time: 2, shelf_life: 3}
demand:
  type: poisson
  mean: 3
  season: {factors: [0.8, 0.7, 0.8, 0.9, 1.3, 1.7, 0.8]}
learners:
  - {name: trained, algorithm: external}
  - {algorithm: moving-average}
  - {algorithm: forecast}
  - {algorithm: optimal}

# Four-day offers of 10% or 30% off. Learners are told the days and the prices, and must learn what a discount does.
name: offers
episodes: 104
periods: 7
fleet: {products: 8, locations: 10}
costs: {holding: 1, lost_sale: 3}
demand:
  type: poisson
  mean: {uniform: [4, 10], per: product}
  promotions: {chance: 0.1, periods: 4, discount: {choice: [0.1, 0.3]}, elasticity: 2}
learners:
  - {algorithm: forecast}
  - {algorithm: thompson}

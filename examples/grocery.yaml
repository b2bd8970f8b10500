# A grocery chain with real deliveries: which ordering rule should fresh, ambient and slow goods get?
# docs/simulate-a-chain.md walks from this file to a decision.
name: grocery
episodes: 104                 # two years
warm_up: 8                    # the first eight weeks are played, but not counted
periods: 7                    # Monday to Sunday
fleet:
  locations: 12
  groups:
    - name: fresh             # delivered the next morning, and thrown away after four days
      products: 6
      demand: {mean: {choice: [5, 8], per: product}}
      costs: {holding: 0.02, lost_sale: 1.2, waste: 1.5}
      supply: {lead_time: 1, pack_size: 4, shelf_life: 4}
    - name: ambient           # ordered on Mondays and Thursdays, in cases of six
      products: 8
      demand: {mean: {choice: [3, 5], per: product}}
      costs: {holding: 0.02, service_level: 0.97, order: 0.3}
      supply: {lead_time: 2, order_periods: [1, 4], pack_size: 6}
    - name: slow              # one order a week, and room for twelve
      products: 8
      demand: {mean: {choice: [0.2, 0.5], per: product}}
      costs: {holding: 0.05, lost_sale: 3, order: 0.3}
      supply: {lead_time: 3, order_periods: [2], pack_size: 2, capacity: 12}
demand:
  type: negative-binomial
  dispersion: 10
  season: {factors: [0.8, 0.7, 0.8, 0.9, 1.3, 1.7, 0.8]}
learners:
  - {name: today, algorithm: moving-average, window: 8, safety: 1.5}
  - {name: thompson, algorithm: thompson}
  - {name: forecast, algorithm: forecast}
  - {name: informed, algorithm: informed}    # told the true demand: what learning could reach at best

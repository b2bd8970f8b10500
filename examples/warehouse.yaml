# A grocery chain whose shops are supplied from its own warehouse: what is it worth to plan the two together?
# docs/simulate-a-chain.md walks through the result.
name: warehouse
episodes: 104                 # two years
warm_up: 12                   # the first twelve weeks are played, but not counted
periods: 7                    # Monday to Sunday
fleet:
  locations: 24
  groups:
    - name: chilled           # keeps for four days in the warehouse, and then six in a shop
      products: 4
      costs: {holding: 0.02, lost_sale: 1.2, waste: 1.5}
      supply: {lead_time: 1, pack_size: 4, shelf_life: 6}
      warehouse: {lead_time: 2, holding: 0.01, shelf_life: 4, waste: 1.5, pack_size: 24, short: {chance: 0.1, share: 0.5}}
    - name: ambient           # each shop has two order days, and the supplier comes once a week, often late
      products: 6
      costs: {holding: 0.03, lost_sale: 1}
      supply: {lead_time: 1, pack_size: 6, order_periods: {choice: [[1, 4], [2, 5], [3, 6]], per: location}}
      warehouse: {lead_time: 5, holding: 0.01, order_periods: [2], pack_size: 120, late: [0.7, 0.2, 0.1]}
demand:
  type: negative-binomial
  mean: {multiply: [{uniform: [2, 6], per: product}, {uniform: [0.6, 1.6], per: location}]}
  dispersion: 10
  season: {factors: [0.8, 0.7, 0.8, 0.9, 1.3, 1.7, 0.8]}
  promotions: {chance: 0.08, lift: 1.8}
learners:
  - {name: today, algorithm: moving-average, window: 8}    # the warehouse orders from what the shops ask for
  - {algorithm: forecast}
  - {algorithm: informed}     # told the true demand: what learning could reach at best

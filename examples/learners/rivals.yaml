# forecast against the other learners, alone and sharing, on three chains.
name: rivals
episodes: 104
warm_up: 6     # the weeks in which learners find out how large demand is
periods: 7
costs: {holding: 1, lost_sale: 3}
demand:
  type: negative-binomial
  dispersion: 8
  season: {factors: [0.8, 0.7, 0.8, 0.9, 1.3, 1.7, 0.8]}
  mean:
    multiply:
      - {uniform: [3, 8], per: product}
      - {uniform: [0.5, 1.5], per: location}
      - {lognormal: {median: 1, sigma: 0.2}}
fleet:
  products: 20
  locations: 25
  groups:
    - name: alike      # every shop sells a product at the same rate
      demand: {mean: {uniform: [3, 8], per: product}}
    - name: steady     # the shops differ in size
    - name: moving     # they also have trends, a year and promotions
      demand:
        trend: {uniform: [-0.004, 0.004], per: product}
        year: {episodes: 52, amplitude: 0.3, phase: {uniform: [0, 52], per: product}}
        promotions: {chance: 0.1, lift: 1.8, per: product}
learners:
  - {algorithm: forecast}
  - {algorithm: thompson}
  - {name: thompson-shared, algorithm: thompson, share: product}
  - {algorithm: kaplan-meier}
  - {name: kaplan-meier-shared, algorithm: kaplan-meier, share: product}
  - {algorithm: dp-lcb, confidence: tight}
  - {name: dp-lcb-shared, algorithm: dp-lcb, confidence: tight, share: product}
  - {algorithm: moving-average, safety: 0.7}

# A grocery chain with fast and slow products and large and small shops, over three years.
name: seasonal-chain
episodes: 156
periods: 7         # Monday to Sunday
opening_stock: carry    # what is left on Sunday is there on Monday

costs:
  holding: 0.2
  lost_sale: {choice: [0.6, 1, 2], weights: [2, 2, 1], per: product}

# The mean is the product's appeal times the shop's size. A shop has the same size in every group.
demand:
  type: negative-binomial
  mean:
    multiply:
      - {uniform: [3, 8], per: product}
      - {uniform: [0.5, 1.5], per: location}
  dispersion: 8    # variance = mean + mean^2 / dispersion
  season: {factors: [0.8, 0.7, 0.8, 0.9, 1.3, 1.7, 0.8]}

max_stock: 50

fleet:
  locations: 12
  groups:
    # A group changes some keys of the demand and costs above, and keeps the rest.
    - name: fresh
      products: 20
      costs: {holding: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1]}    # Sunday's leftovers cost more
    - name: staples
      products: 20
      demand: {season: {amplitude: 0.1}}
    # A group that names a type of demand keeps nothing from above.
    - name: slow
      products: 10
      max_stock: 6
      demand: {type: table, values: [0, 1, 2, 4], probabilities: [0.6, 0.25, 0.1, 0.05]}

learners:
  - {name: dp-lcb, algorithm: dp-lcb, estimator: aggregated}
  - {name: thompson, algorithm: thompson, estimator: adaptive}    # pools weekdays as far as they look alike
  - {name: sales-as-demand, algorithm: sales-as-demand}           # what ignoring stock-outs costs

# Write out the stock and sales of these product-locations, in the layout that `simcluster fit` reads.
record: {products: [fresh-1, slow-1], locations: [L1]}

# A scenario to start from: the learner that we recommend beside two of the paper's, on steady and on seasonal products.
#
#   simcluster run quickstart.yaml
#   simcluster run quickstart.yaml --set fleet.products=100     # change any key from the command line
#   simcluster solve quickstart.yaml                            # the optimal levels of the first product-location
name: quickstart
seed: 1            # the same seed gives the same results, byte for byte
episodes: 208      # an episode is a week here, and learners update after each one
periods: 7         # the periods of an episode; each has its own stock level

# What a unit left over, and a sale lost, cost in a period.
costs: {holding: 1, lost_sale: 3}

# Each product draws its own mean. Learners never see demand: only their stock and their sales.
demand:
  type: poisson
  mean: {uniform: [6, 12], per: product}

fleet:
  products: 10     # in each group
  locations: 20    # every product is stocked in every location
  groups:
    - name: steady
    - name: seasonal
      demand: {season: {amplitude: 0.8}}    # the mean swings by 80% over the week

# All learners face the same demand.
learners:
  # The one that we recommend. It finds out how far the days differ, and the shops that sell a product learn together.
  - {name: forecast, algorithm: forecast}
  # The paper's learner, with one estimate for each period: right for any season, but slow.
  - {name: period-wise, algorithm: dp-lcb, estimator: period-wise, confidence: tight}
  # One estimate from all periods: seven times the data, but wrong for good if the periods differ.
  - {name: aggregated, algorithm: dp-lcb, estimator: aggregated, confidence: tight}

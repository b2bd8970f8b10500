# Which way of learning should a chain use? Our recommended learner beside the paper's, over two years.
#
#   simcluster run chain.yaml
#   simcluster run chain.yaml --set fleet.locations=100    # change any key from the command line
name: chain
seed: 1            # the same seed gives the same results, byte for byte
episodes: 104      # an episode is a week here, and learners update after each one
periods: 7         # the periods of an episode; each has its own stock level
max_stock: 40      # the highest level, and the highest demand
warm_up: 1         # every learner starts at max_stock, so the first week is not scored

# What a unit left over, and a sale lost, cost in a period.
costs: {holding: 1, lost_sale: 3}

# Each product draws its own mean. Learners never see demand: only their stock and their sales.
demand:
  type: poisson
  mean: {uniform: [4, 12], per: product}
  season: {amplitude: 0.4}    # the mean swings by 40% over the week

fleet:
  products: 20
  locations: 25    # every product is stocked in every location

# All learners face the same demand.
learners:
  # The one that we recommend. The shops that sell a product learn together.
  - {name: forecast, algorithm: forecast, share: product}
  # The paper's learner. Its regret has a proven limit, and it lowers its levels only when it is sure.
  - {name: dp-lcb, algorithm: dp-lcb}
  # A common alternative, in which each shop learns alone.
  - {name: thompson, algorithm: thompson, estimator: adaptive}

# Which way of learning should a chain use? Our recommended learner beside the paper's, over two years.
#
#   simcluster run chain.yaml
#   simcluster run chain.yaml --set fleet.locations=100    # change any key from the command line
name: chain
seed: 1            # the same seed gives the same results, byte for byte
episodes: 104      # an episode is a week here, and learners update after each one
periods: 7         # the periods of an episode; each has its own stock level
max_stock: 40      # the highest level and demand; it is optional, but the limit on DP-LCB's regret rests on it
warm_up: 1         # given a max_stock, every learner starts there, so the first week is not scored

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
  - {name: forecast, algorithm: forecast}
  # The paper's learner. It lowers its levels only when it is sure. With the tight margin its regret has a limit, by the
  # paper's proof and an argument of ours that no one has reviewed.
  - {name: dp-lcb, algorithm: dp-lcb, confidence: tight}
  # A common alternative, in which each shop learns alone.
  - {name: thompson, algorithm: thompson}

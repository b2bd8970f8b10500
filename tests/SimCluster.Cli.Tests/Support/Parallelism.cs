// Many of these tests wait on time-outs of other processes, so three at once keep two cores busy.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]

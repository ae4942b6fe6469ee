// Each test starts silos that keep the cores busy, and a silo that is starved of CPU is voted out of its cluster.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

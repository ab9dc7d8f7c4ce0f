"""What the optimisers share: the contract, the driver and the genetic operators."""

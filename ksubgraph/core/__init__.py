"""What every other part speaks of: weights, the question, the tolerance and reductions."""

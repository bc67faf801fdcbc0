"""Branch-and-bound, apart from any one way of bounding a node."""

"""Good subsets of points, found without the matrix of all distances."""

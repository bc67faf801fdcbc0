"""From the edges and names that an input lists to a graph."""

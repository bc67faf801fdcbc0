"""Blocks of equal load, a bound for each size of each, and a knapsack over those."""

"""Chosen vertices as files for other programs: a table, or their subgraph."""

"""The front door: what `import ksubgraph as ks` gives beyond the core."""

"""Graphs from other libraries' objects."""

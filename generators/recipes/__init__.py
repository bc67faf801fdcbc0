"""Graphs from one line of text."""

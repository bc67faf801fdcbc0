"""Workbooks and numpy files, which hold tables but no text."""

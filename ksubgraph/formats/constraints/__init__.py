"""Constraints as users state them, by label: in flags, keys, keywords and small files."""

"""A report for a paper: its tables, a paragraph on the set-up, and an article to show them."""

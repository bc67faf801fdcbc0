"""What a table is, and which of its rows and columns matter."""

"""Tables with a point in each row: their header, the role of each column, and their cells."""

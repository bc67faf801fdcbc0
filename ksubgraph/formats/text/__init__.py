"""From bytes to cells and numbers."""

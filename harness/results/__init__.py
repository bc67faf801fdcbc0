"""Records, and the folders that hold them."""

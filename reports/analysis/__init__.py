"""What the records say, as pure functions of a frame."""

"""One module for each solver that a model can be handed to."""

"""The models, each written as its paper has it."""

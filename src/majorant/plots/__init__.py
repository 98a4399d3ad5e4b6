"""The look of every figure, and the pictures that explain a result."""

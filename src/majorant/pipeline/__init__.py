"""What the Snakefile plans with, and what its jobs run."""

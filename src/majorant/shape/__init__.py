"""Chan, Ling, Tang and Yam's test of a density's shape, and its competitors."""

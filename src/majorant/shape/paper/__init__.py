"""The tests in Chan, Ling, Tang and Yam's paper, as it describes them."""

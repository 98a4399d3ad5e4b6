"""Hawkins and Kochar: the transition point of NBUE-NWUE and NWUE-NBUE lifetimes."""

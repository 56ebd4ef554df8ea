"""VRPLIB and TSPLIB instances, with PyVRP's and LKH's additions.

The ``vrplib`` package is not used: it expands coordinates into a matrix, and passes over unknown keywords.
"""

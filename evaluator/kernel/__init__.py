"""The rules, in numba. Importing this package imports numba, so nothing does until a schedule is to be judged."""

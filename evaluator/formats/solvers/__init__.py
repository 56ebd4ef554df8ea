"""Other solvers' problems and answers, one folder for each, read without importing the solver."""

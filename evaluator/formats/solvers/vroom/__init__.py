"""VROOM's JSON: problems, and routes from a solution or from the steps of a problem's vehicles."""

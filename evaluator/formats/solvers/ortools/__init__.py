"""An OR-Tools RoutingModel and its Assignment, read through their getters, so that OR-Tools is never imported."""

"""An OR-Tools RoutingModel and its Assignment: read through their getters, and asked about the rest."""

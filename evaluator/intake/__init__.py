"""From whatever a user hands over to a valid model or schedule, by way of the registry of formats."""

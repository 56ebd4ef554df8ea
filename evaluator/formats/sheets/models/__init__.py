"""A model from the tables of orders and vehicles that a dispatcher keeps."""

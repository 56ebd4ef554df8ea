"""Travel with no ids, whose rows follow the model's locations."""

"""What all formats share: a format's entry, the user's choices, and the model's ids that a schedule is read against."""

"""A campaign: many games on many workers, each failure confirmed, shrunk and reported."""

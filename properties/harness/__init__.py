"""The machinery that runs the claims: the registry, views, profiles and the results."""

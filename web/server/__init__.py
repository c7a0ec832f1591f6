"""Serving the app. One process receives and times every request, and hands it in its turn to one that runs Flask."""

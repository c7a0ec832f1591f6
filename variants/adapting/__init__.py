"""Changes that an instructor makes to a problem by plain forms. Each gives an ordinary problem file."""

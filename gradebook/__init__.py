"""The database and the use cases, with their transactions and permission checks."""

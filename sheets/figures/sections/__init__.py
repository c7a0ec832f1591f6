"""Sections that are not round, fillets and surface elements."""

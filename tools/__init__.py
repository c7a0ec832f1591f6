"""What developers run to write generated files: the manual and the message catalogues."""

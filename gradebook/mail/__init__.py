"""Mail to students and staff, if the service has a mail server."""

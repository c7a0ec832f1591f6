"""Keeping the stored data safe: backups, room on the disk, checks, and clearing out what was erased."""

# Defaults of settings. They stand here so that reading the settings imports no database.
KEPT_DAYS = 7  # of a daily backup
QUOTA_MEGABYTES = 200  # of one student's attachments in one course

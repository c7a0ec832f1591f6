"""The formula language of problem files. Parsed and interpreted, never run as Python."""

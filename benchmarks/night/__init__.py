"""The last minute before a deadline, played against real servers on loopback."""

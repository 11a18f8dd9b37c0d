"""GPS receivers, rigs and keyers. All of their blocking I/O runs on threads here."""

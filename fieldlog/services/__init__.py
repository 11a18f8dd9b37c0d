"""Jobs that both the commands and the screens ask for: open, create, import, audit, doctor and demo."""

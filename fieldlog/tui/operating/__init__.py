"""The operating screen: one widget a panel, and the prompts that are used during a QSO."""

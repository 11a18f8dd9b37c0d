"""WSJT-X and its relatives, over UDP: QSOs from them, and our grid to them."""

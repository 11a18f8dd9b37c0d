"""Points to counties and grids; fixes to crossings."""

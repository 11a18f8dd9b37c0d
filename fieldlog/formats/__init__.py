"""Files that operators bring and sponsors want."""

"""The documents: sections, macros, style sheets and translations."""

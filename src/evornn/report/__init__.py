"""Tables, plot style, schematics and the page."""

"""What the lecturer decided: the two sheets, and the page's saves. `steps` has their order."""

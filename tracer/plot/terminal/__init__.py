"""Steps to rows of text. A piece of text has a role, and the screen gives each role a colour."""

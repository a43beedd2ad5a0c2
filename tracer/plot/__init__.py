"""Charts. `model` says what one shows; `terminal` draws it in text, and `figure` for print."""

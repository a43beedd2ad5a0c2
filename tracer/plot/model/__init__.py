"""What a chart shows, worked out once. `charts` paints it in text, and `figures` for print."""

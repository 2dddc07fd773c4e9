"""One self-contained web page that writes up a study."""

"""The widgets of the Margins page."""

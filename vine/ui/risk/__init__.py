"""The widgets of the Risk page."""

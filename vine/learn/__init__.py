"""The course: its texts, and the experiment behind each lesson's picture."""

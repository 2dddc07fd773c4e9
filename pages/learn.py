"""Learn: ten short lessons, and the glossary."""

from vine.learn.lessons import course
from vine.ui.frame import frame
from vine.ui.learn.course import GLOSSARY, chosen, show_contents, show_glossary, show_lesson

slug = chosen()
frame(
    "Learn", needs_margins=False, heading="Glossary" if slug == GLOSSARY else course()[slug].title
)
show_contents(slug)
if slug == GLOSSARY:
    show_glossary()
else:
    show_lesson(course()[slug])

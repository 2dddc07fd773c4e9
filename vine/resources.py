"""Where the app's pages and assets are: beside the package in a checkout, inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "_app"

APP_FOLDER = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent
ASSETS = APP_FOLDER / "assets"
PAGES = APP_FOLDER / "pages"

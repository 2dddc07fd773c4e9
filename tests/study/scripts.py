import ast
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import vine
from vine.study.script import data_file_name
from vine.study.tables import csv_bytes


def run_script(source, study):
    """Give the script's variables, after checking that it uses public names only."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "vine":
            assert node.attr in vine.__all__
        if isinstance(node, ast.ImportFrom) and node.module.startswith("vine"):
            assert node.module == "vine.recipes"
    with TemporaryDirectory() as folder, chdir(folder):
        Path(data_file_name(study)).write_bytes(csv_bytes(study.data.frame))
        exec(source, variables := {})
    return variables

"""What a file or another program gets from the command line."""

import os
import subprocess
import sys

import pytest


def redirected(folder, *arguments, encoding="cp1252"):
    """The exit status and both streams, where Python would give them a Windows code page."""
    command, environment = [sys.executable, "-m", "fepipe", *arguments], os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    return done.returncode, done.stdout.decode("utf-8"), done.stderr.decode("utf-8")


@pytest.mark.parametrize(
    ("arguments", "letters"),
    [
        (("calc", "lisauskas/A3", "--all"), "θ"),
        (("check", "examples/floor-beam", "--set", "name=Sija ž-β"), "Sija ž-β"),
        (("new", "beam", "-o", "балка.toml"), "балка.toml"),
        (("calc", "δοκός.toml"), "error: δοκός.toml"),
    ],
    ids=["calc", "check", "new", "error"],
)
def test_every_letter_reaches_a_file(tmp_path, arguments, letters):
    assert letters in "".join(redirected(tmp_path, *arguments)[1:])

import functools

import pytest

import fepipe
from fepipe import pipeline


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    """The result of a bundled beam with some keys changed, solved once. Write ``mesh__size`` for ``mesh.size``."""

    @functools.cache
    def solve(name, *, fields=True, **settings):
        beam = fepipe.load(f"lisauskas/{name}", {key.replace("__", "."): value for key, value in settings.items()})
        result = pipeline.solve(beam, tmp_path_factory.mktemp("beam"), wants_fields=fields).result
        assert result.status == "complete", result.message
        return result

    return solve


@pytest.fixture
def analysed(tmp_path_factory):
    """The result of any model with some keys changed, on the default settings and without its 3D fields."""

    def solve(model, changes=None):
        beam = fepipe.load(model, changes)
        return pipeline.solve(beam, tmp_path_factory.mktemp("beam"), "builtin", wants_fields=False).result

    return solve

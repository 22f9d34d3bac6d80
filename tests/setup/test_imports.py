"""import-linter holds the order of the packages. This holds the files within them."""

from graphlib import TopologicalSorter

import grimp


def test_no_files_import_each_other_in_a_circle():
    """Imports inside functions, and those for type checking, count too. The package only lists the public API."""
    graph = grimp.build_graph("fepipe", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules - {"fepipe"}}
    assert len(list(TopologicalSorter(imports).static_order())) >= len(imports)  # a circle raises, and is named

"""The keys of a model that have no effect on its checks."""

from fnmatch import fnmatchcase

from fepipe.members.beam.schema import Beam

# Patterns of dotted keys. A table's name stands for all that it holds.
_OF_THE_FE_ANALYSIS = (
    "mesh analysis abaqus measured bond loading.preload loading.preload_deflection loading.shear_span "
    "concrete.fracture_energy concrete.poisson concrete.aggregate_size concrete.peak_strain concrete.fibres "
    "bars.*.ultimate_strength"
)
_WITHOUT_FRP = "loading.sustained_load design.pull_off_strength design.end_shear_limit"


def ignored_keys(beam: Beam, by_the_code: str) -> list[str]:
    """Those that the model gives. ``by_the_code`` has the patterns that the code in force has no use for."""
    patterns = f"{_OF_THE_FE_ANALYSIS} {by_the_code} {'' if beam.strips or beam.wraps else _WITHOUT_FRP}".split()
    patterns += [
        f"stirrups.{number}.sufficient" for number, zone in enumerate(beam.stirrup_zones, 1) if not zone.is_assumed
    ]
    keys = []
    for name, field in Beam.model_fields.items():
        given, key = getattr(beam, name), field.alias or name
        tables = (
            {f"{key}.{number}": one for number, one in enumerate(given, 1)}
            if isinstance(given, tuple)
            else {key: given}
        )
        for prefix, table in tables.items():
            inner = table.model_dump(exclude_defaults=True) if hasattr(table, "model_dump") else {}
            keys += [prefix] * bool(inner) + [f"{prefix}.{one}" for one in inner]
    return [key for key in keys if any(fnmatchcase(key, pattern) for pattern in patterns)]

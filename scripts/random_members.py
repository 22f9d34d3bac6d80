"""Seeded building members with design loads, for the property tests of the checks and for their trial against FE."""

import math
import random
from typing import Any

LAMINATE = {"material": "carbon", "modulus": 165_000, "strength": 2800}
SHEET = {"material": "carbon", "ply_thickness": 0.167, "modulus": 230_000, "strength": 3400}

Model = dict[str, Any]


def member(seed: int) -> Model:
    """A beam, a tee, a slab or a cantilever, on one or two spans. Every table that covers a stretch names both ends."""
    draw = random.Random(seed)
    sort = draw.choices(["beam", "tee", "slab", "cantilever"], [5, 3, 2, 1])[0]
    height = draw.randrange(160, 281, 10) if sort == "slab" else draw.randrange(350, 751, 50)
    width = 1000 if sort == "slab" else draw.randrange(250, 401, 50)
    slenderness = {"slab": (15, 22), "cantilever": (3.5, 5)}.get(sort, (7, 12))
    spans = [round(height * draw.uniform(*slenderness), -2)]
    if sort != "cantilever" and draw.random() < 0.35:
        spans.append(round(spans[0] * draw.uniform(0.8, 1.0), -2))
    geometry = {"spans": spans, "width": width, "height": height}
    geometry |= {"slab": {"section": "slab"}, "cantilever": {"supports": "cantilever"}}.get(sort, {})
    if sort == "tee":
        geometry |= {"flange_width": width + draw.randrange(400, 1601, 100), "flange_thickness": 110}
    model: Model = {
        "kind": "beam",
        "name": f"{sort} {seed}",
        "geometry": geometry,
        "concrete": {"fck": draw.choice([20, 25, 30, 40, 50])},
        "bars": _bars(draw, geometry),
        "design": {"code": draw.choice(["ACI 440.2R-17", "fib Bulletin 90"])},
    }
    if model["design"]["code"].startswith("ACI") and draw.random() < 0.5:
        model["design"]["concrete_code"] = "ACI 318-19"
    if sort != "slab":
        model |= _web(draw, geometry)
    if sort != "cantilever" and draw.random() < 0.7:
        model["frp"] = [_strip(draw, geometry)]
    return model | {"loads": _loads(draw, model)}


def with_loads_times(model: Model, factor: float, cases: tuple[str, ...] = ("dead", "live")) -> Model:
    loads = [
        {
            key: factor * value if key in ("line", "point") and load["case"] in cases else value
            for key, value in load.items()
        }
        for load in model["loads"]
    ]
    return model | {"loads": loads}


def _bars(draw: random.Random, geometry: Model) -> list[Model]:
    spans, width, height = geometry["spans"], geometry["width"], geometry["height"]
    is_slab = "section" in geometry
    cover, size = (35, 12) if is_slab else (55, draw.choice([16, 20, 25]))
    ratio = draw.uniform(0.003, 0.007) if is_slab else draw.uniform(0.005, 0.016)
    count = min(max(round(ratio * width * (height - cover) / (math.pi * size**2 / 4)), 3), width // (2 * size))
    steel = {"yield_strength": draw.choice([400, 420, 500])}
    main, light = steel | {"count": count, "diameter": size}, steel | {"count": 2, "diameter": 12}
    if "supports" in geometry:
        return [main | {"depth": cover}, light | {"depth": height - cover}]
    bottom, top = main | {"depth": height - cover}, (main if len(spans) > 1 else light) | {"depth": cover}
    if count > 3 and draw.random() < 0.4:  # a third of the bottom bars stop short of the first span's supports
        stretch = {"from": round(draw.uniform(0.03, 0.12) * spans[0]), "to": round(draw.uniform(0.88, 0.97) * spans[0])}
        return [bottom | {"count": count - count // 3}, top, bottom | {"count": count // 3} | stretch]
    return [bottom, top]


def _web(draw: random.Random, geometry: Model) -> Model:
    depth, length = geometry["height"] - 55, sum(geometry["spans"])
    stirrups = {"diameter": draw.choice([8, 8, 10]), "yield_strength": draw.choice([280, 420]), "from": 0, "to": length}
    tables = {"stirrups": [stirrups | {"spacing": min(round(depth * draw.uniform(0.3, 0.48)), 220)}]}
    if draw.random() < 0.3:
        scheme = "U" if len(geometry["spans"]) == 1 and "supports" not in geometry else "full"
        strips = {"width": 100, "spacing": 100 + round(depth * draw.uniform(0.1, 0.24))}
        tables["wraps"] = [SHEET | strips | {"scheme": scheme, "from": 0, "to": length}]
    return tables


def _strip(draw: random.Random, geometry: Model) -> Model:
    """In the first span."""
    span, width = geometry["spans"][0], geometry["width"]
    stretch = {"from": draw.randrange(50, 151, 10), "to": span - draw.randrange(50, 151, 10)}
    bonded = LAMINATE | {"width": round(width * draw.uniform(0.2, 0.6)), "ply_thickness": 1.2}
    shapes = [bonded, bonded | {"anchors": "ends", "anchor_capacity": 2e6}]
    shapes.append(SHEET | {"width": round(0.9 * width), "plies": draw.randint(1, 3)})
    shapes.append(LAMINATE | {"method": "nsm", "count": 2, "width": 12, "ply_thickness": 2.5})
    if "section" not in geometry:
        side = round(geometry["height"] * draw.uniform(0.2, 0.4))
        shapes.append(SHEET | {"face": "sides", "width": side, "depth": geometry["height"] - side / 2, "plies": 2})
    return draw.choice(shapes) | stretch


def _loads(draw: random.Random, model: Model) -> list[Model]:
    """In all about half of what makes the bars yield."""
    geometry, bars = model["geometry"], model["bars"][0]
    span, is_cantilever = geometry["spans"][0], "supports" in geometry
    moment = bars["count"] * math.pi * bars["diameter"] ** 2 / 4 * bars["yield_strength"] * 0.8 * geometry["height"]
    line, dead_share = (1 if is_cantilever else 4) * moment / span**2, draw.uniform(0.25, 0.6)
    loads: list[Model] = [{"case": "dead", "line": dead_share * line}]
    if "section" in geometry or draw.random() < 0.6:
        return [*loads, {"case": "live", "line": (1 - dead_share) * line}]
    at = round(span * (0.9 if is_cantilever else draw.uniform(0.35, 0.65)))
    return [*loads, {"case": "live", "point": (1 - dead_share) * line * span / 2, "at": at}]

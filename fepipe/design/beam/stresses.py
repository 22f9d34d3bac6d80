"""The stresses of a cracked, elastic cut in service."""

from fepipe.codes.working import Term, given, greatest, solved, summed
from fepipe.design.beam.bending import LoadedCut
from fepipe.design.beam.cuts import Cut, Layer, tension_layers
from fepipe.design.beam.materials import Materials
from fepipe.mechanics.elastic_state import elastic_state


class Stresses:
    """Of a cut under a moment."""

    def __init__(self, code: Materials, cut: Cut, moment: Term) -> None:
        self.code, self.cut, self.moment, self.loaded = code, cut, moment, LoadedCut(code, cut)
        self.pulled = tension_layers(code.beam, cut)
        state = elastic_state(self.loaded.section, moment.value)
        self.axis = solved(
            "c", state.axis_depth if state else 0.0, "mm", "Neutral axis of the cracked, elastic section"
        )
        self.curvature = solved("κ", 0.0, "1/mm", "Curvature; the prestress keeps the section closed")
        if state:
            inertia = solved("I_cr", state.inertia, "mm⁴", "Second moment of the transformed section about it")
            strips = zip(self.loaded.strips, self.loaded.initial_strains, strict=True)
            locked_in = [one.area * one.modulus * strain * (one.depth - self.axis) for one, strain in strips]
            bending = moment - summed(locked_in) if locked_in else moment
            self.curvature = (bending / (code.modulus * inertia)).named("κ", "1/mm", "Curvature")

    @property
    def in_concrete(self) -> Term:
        return (self.code.modulus * self.curvature * self.axis).named("σ_c", "MPa", "Stress at the compressed face")

    def in_bars(self, layer: Layer) -> Term:
        stress = layer.modulus * self.curvature * (layer.depth - self.axis)
        return stress.named(f"σ_{layer.mark}", "MPa", f"Stress in {layer.name}")

    def in_strip(self, layer: Layer) -> Term:
        """At its most stretched edge."""
        initial = self.loaded.edge_strains[self.cut.strips.index(layer.index)]
        stress = layer.modulus * greatest(self.curvature * (layer.edge - self.axis) + initial, 0)
        return stress.named(f"σ_{layer.mark},s", "MPa", f"Stress in {layer.name}")

    @property
    def outer(self) -> Layer:
        return max(self.pulled, key=lambda layer: layer.depth.value)

    @property
    def cover(self) -> Term:
        beam = self.code.beam
        cover = beam.geometry.height - self.outer.depth.value - beam.bars[self.outer.index].bar_diameter / 2
        return given("c_c", cover, "mm", "Clear cover of the outermost bars")

    @property
    def bar_spacing(self) -> Term:
        """Of the outermost bars, with as much cover at the sides as below. A single bar has the web to itself."""
        beam, depth = self.code.beam, self.outer.depth.value
        level = [
            beam.bars[one.index] for one in self.pulled if depth - one.depth.value < beam.bars[one.index].bar_diameter
        ]
        count, width = sum(bars.bar_count for bars in level), beam.geometry.width
        spacing = max(width - 2 * (beam.geometry.height - depth), 0) / (count - 1) if count > 1 else width
        return given("s_b", spacing, "mm", "Spacing of the outermost bars, spread evenly over the web")

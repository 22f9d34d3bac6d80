"""ACI 440.2R-17, with ACI 318-14."""

from fepipe.design.aci import ends as aci_ends
from fepipe.design.aci import service as aci_service
from fepipe.design.aci import web as aci_web
from fepipe.design.actions import SERVICE, Combination
from fepipe.design.bending import NO_BARS, Bending, LimitState, LoadedCut
from fepipe.design.clauses import ACI_CLAUSES
from fepipe.design.code import Code, StrainLimit, fibre_of
from fepipe.design.cuts import Cut, Layer
from fepipe.design.deflection import Bay
from fepipe.design.ends import End
from fepipe.design.findings import Check, Findings
from fepipe.design.service import Stresses
from fepipe.design.web import Shear, Web
from fepipe.mechanics.limit_state import Limits, block_strength
from fepipe.members.beam.schema import Beam
from fepipe.methods import aci_318, aci_440_2r
from fepipe.methods import aci_440_2r_design as guide
from fepipe.methods.working import Term, given, greatest, least, sqrt, summed
from fepipe.modes import Mode


class Aci(Code):
    name = "ACI 440.2R-17"
    companion = "ACI 318-14"
    clauses = ACI_CLAUSES
    ultimate = (Combination(1.2, 1.6), Combination(1.4, 0.0))
    subscript = "u"
    least_strength = aci_440_2r.LEAST_STRENGTH

    def __init__(self, beam: Beam, *, factored: bool = True) -> None:
        super().__init__(beam, factored=factored)
        concrete = beam.concrete
        strength = concrete.specified_strength or (concrete.law.fck if factored else concrete.law.fcm)
        self.fc = given("f′_c", strength, "MPa", "Specified strength of the concrete")
        self.modulus = aci_318.modulus(self.fc)
        if concrete.modulus:
            self.modulus = given("E_c", concrete.modulus, "MPa", "Modulus of the concrete")
        self.tensile_strength = aci_318.rupture_modulus(self.fc)

    @property
    def without_frp(self) -> tuple[Code, Combination]:
        return self, Combination(1.1, 1.0 if self.options.occupancy == "storage" else 0.75)

    @property
    def sustained(self) -> Combination:
        return SERVICE  # the limit is on sustained plus cyclic stress, and example 16.3 takes the whole live load

    def bar_reach(self, index: int) -> tuple[float, float]:
        bars = self.beam.bars[index]
        extension = max(self.beam.effective_depth, 12 * bars.bar_diameter)  # ACI 318-14, 9.7.3.3
        return extension, max(extension, self._bar_development(index))

    def bar_share(self, index: int, distance: float) -> float:
        return min(distance / self._bar_development(index), 1.0) if distance >= self.bar_reach(index)[0] else 0.0

    def _bar_development(self, index: int) -> float:
        bars = self.beam.bars[index]
        on_top = self.beam.geometry.height - bars.depth > 300
        strength = bars.law.yield_strength or bars.law.strength
        return aci_318.development_length(self.fc.value, strength, bars.bar_diameter, cast_on_top=on_top)

    def strain_limit(self, strip: Layer) -> StrainLimit:
        frp, meaning = self.beam.strips[strip.index], f"Strain limit of {strip.name}"
        symbol = f"ε_{strip.mark}d"
        if frp.yield_strength:
            rupture = strip.term("ε_u", frp.law.ultimate_strain, "", "Elongation")
        else:
            rupture = self.frp_strength(frp, strip.mark) / strip.modulus
            rupture = rupture.named(f"ε_{strip.mark}u", "", "Design rupture strain")
        debonding = guide.GROOVE_SHARE * rupture
        if not frp.in_grooves:
            thickness = strip.term("t", frp.thickness, "mm", "Thickness")
            debonding = guide.debonding_strain(self.fc, strip.modulus, thickness)
        debonding, cap = self.with_prestrain(strip, debonding), 0.9 * rupture
        mode = Mode.IC_DEBONDING if debonding.value <= cap.value else frp.law.rupture_mode
        return StrainLimit(least(debonding, cap).named(symbol, "", meaning, empirical=not frp.in_grooves), mode)

    def development_length(self, strip: Layer) -> Term:
        frp = self.beam.strips[strip.index]
        if frp.in_grooves:
            return self.groove_development(strip)
        if not self.factored:  # beside a test, a bonded strip counts up to its ends
            return Term(0.0)
        length = guide.development_length(self.fc, strip.modulus, strip.term("t", frp.thickness, "mm", "Thickness"))
        return length.named("l_df", "mm", "Development length", empirical=True)

    def bending(self, cut: Cut) -> Bending:
        if not any(cut.bar_shares):
            return NO_BARS
        loaded, limits = LoadedCut(self, cut), Limits(aci_440_2r.CRUSHING_STRAIN)
        section = loaded.section
        found = block_strength(section, aci_440_2r.whitney(self.fc.value), limits)
        crushes = found.mode == Mode.CRUSHING or not cut.strips
        found = found if crushes else block_strength(section, aci_440_2r.parabola(self.fc.value), limits)
        state = LimitState(loaded, found)
        of_bars, of_strips = state.moments(*(self._whitney() if crushes else self._parabola(state.top_strain)))
        if not self.factored:
            return state.bending(summed(filter(None, [of_bars, of_strips])).named("M_n", "kNm", "Nominal strength"))
        factor = aci_318.flexure_factor(state.bar_strain, state.yield_strain)
        on_frp = given("ψ_f", aci_440_2r.STRIP_FACTOR, "", "Reduction factor of the FRP")
        moment = of_bars + on_frp * of_strips if of_strips else of_bars
        return state.bending((factor * moment).named("φM_n", "kNm", "Design strength").after(moment))

    def _whitney(self) -> tuple[Term, Term]:
        share = least(greatest(0.85 - 0.05 * (self.fc - 27.6) / 6.895, 0.65), 0.85)
        return 0.85 * self.fc, share.named("β_1", "", "Depth factor of the stress block", empirical=True)

    def _parabola(self, strain: Term) -> tuple[Term, Term]:
        peak = (1.7 * self.fc / (4700 * sqrt(self.fc))).named("ε′_c", "", "Strain at the peak stress", empirical=True)
        ratio = least(strain / peak, 2).named("η", "", "Share of it that is reached")
        share = ((4 - ratio) / (6 - 2 * ratio)).named("β_1", "", "Depth factor of the stress block")
        return ((ratio - ratio**2 / 3) / share).named("α_1", "", "Stress factor of the block") * self.fc, share

    def shear(self, web: Web) -> Shear:
        return aci_web.shear(self, web)

    def shear_at_support(self, web: Web) -> None:
        return None

    def web_details(self, web: Web, shear: Shear, demand: Term) -> list[Check]:
        return aci_web.web_details(self, web, shear, demand)

    def strip_end(self, end: End) -> Findings:
        return aci_ends.strip_end(self, end)

    def creep_limit(self, strip: Layer) -> Term:
        frp = self.beam.strips[strip.index]
        limit = guide.CREEP_RUPTURE[fibre_of(frp)] * self.frp_strength(frp, strip.mark)
        return limit.named("σ_lim", "MPa", f"Limit for {fibre_of(frp)}")

    def cracking(self, stresses: Stresses) -> Check:
        return aci_service.cracking(self, stresses)

    def deflection(self, bay: Bay) -> Check:
        return aci_service.deflection(self, bay)

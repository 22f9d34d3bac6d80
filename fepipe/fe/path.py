"""Following a link model along its loading path, under imposed displacement."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

import numpy as np
from scipy import sparse

from fepipe.arrays import Floats, Ints
from fepipe.fe.body import Body, ElasticBlocks
from fepipe.fe.engine import Springs
from fepipe.fe.links.laws import SLACK, Memory
from fepipe.fe.links.model import FAR, Links
from fepipe.fe.newton import Dashpots, Newton, NotConverged

_MAX_STEPS = 3000
_MAX_HALVINGS = 2
_MAX_LOCATING = 25  # trials to find an event within a step
_NARROW = 1e-3  # of a step, within which a measure that still misses its target has jumped
_FINE_TOLERANCE = 4e-4  # of equilibrium; with a coarser one, events are located the less closely
_MAX_RELAXATIONS = 60  # damped steps towards one state of equilibrium
_FIRST_DAMPING = 100.0  # the stiffness of all dashpots together, over that of the member
_MOST_DAMPING = 1e6  # of the first; dashpots that stiff let nothing move
_MORE_DAMPING, _LESS_DAMPING = 10.0, 0.4  # factors on it after a damped step that fails, and after one that does not


@dataclass(frozen=True, eq=False)
class Point:
    """A converged state. Forces are those of the modelled share; ``load`` is on the whole member."""

    control: float  # the imposed displacement
    load: float
    unknowns: Floats
    deformation: Floats
    force: Floats
    memory: Memory
    residual: float
    rate: Floats  # of the unknowns with the imposed displacement, to predict the next state
    weight: float = 1.0  # the share of the dead load that is on
    added: float = 0.0  # the same for the dead load that is added in a stage of its own
    damping_work: float = 0.0  # that the last resort has taken on the way here, in the whole member, N mm
    balanced_history: Any = None  # the body's history during the step, with which its stresses are in equilibrium

    @property
    def slip(self) -> Floats:
        """Each link's deformation in mm from its force-free position; zero while it is dormant."""
        return np.where(self.memory.active, self.deformation - self.memory.offset, 0.0)


@dataclass(frozen=True)
class Trace:
    """A stretch of the path and why it ended. Without a verdict, ``problem`` says what went wrong."""

    points: list[Point]
    verdict: str | None
    problem: str = ""

    @property
    def peak(self) -> Point:
        return max(self.points, key=lambda point: point.load)


Judge = Callable[[list[Point]], str | None]  # given the path so far, why to stop, if at all
Measure = Callable[[Point], float]


class LoadPath:
    """A model's path, given the body that its links are attached to, or the stiffness of its condensed blocks.

    ``weaken`` may give new force scales after each step, for links whose strength depends on other links.
    ``snaps`` may say of two successive states that the body's history could not follow so long a jump.
    """

    def __init__(
        self,
        model: Links,
        body: Body | sparse.csr_array,
        weaken: Callable[[Point], Floats] | None = None,
        on_step: Callable[[Point], None] | None = None,
        snaps: Callable[[Point, Point], bool] | None = None,
    ) -> None:
        self.model = model
        self._body: Body = ElasticBlocks(body) if isinstance(body, sparse.csr_array) else body
        self._newton = Newton(model, self._body)
        self._weaken, self._on_step, self._snaps = weaken, on_step, snaps
        self.on_trace: Callable[[list[Point]], None] | None = None  # is given a trace's points whenever it gains one

    def start(self, dormant: Ints | None = None) -> Point:
        """The unloaded state, in balance with any prestress. Dormant links carry nothing until they are activated."""
        model = self.model
        memory = replace(model.laws.virgin(model.offsets), body=self._body.virgin())
        memory.scale[model.added_loads] = SLACK
        if dormant is not None:
            memory.scale[dormant] = SLACK
        unknowns, forces = np.zeros(model.deformations.shape[1]), np.zeros(len(model.offsets))
        at_rest = Point(0.0, 0.0, unknowns, forces, forces, memory, 0.0, unknowns)
        return replace(self._without_jack(at_rest, memory, 0.0), load=0.0)

    def apply_dead_load(self, point: Point, share: float) -> Point:
        """The state under another share of the dead load, before any live load."""
        return self._without_jack(point, replace(point.memory, scale=self._scales(point).copy()), share)

    def apply_added_load(self, point: Point, share: float) -> Point:
        """The state under another share of the added dead load, while the live load stays the same."""
        scale, live = point.memory.scale.copy(), -float(point.force[self.model.jack]) / self.model.share
        scale[self.model.added_loads] = max(share, SLACK)
        return self.hold(replace(point, memory=replace(point.memory, scale=scale), added=share), live)

    def _without_jack(self, point: Point, memory: Memory, weight: float) -> Point:
        """The jack follows freely, and then takes hold where it is."""
        jack = self.model.jack
        memory.scale[jack], memory.scale[self.model.dead_loads] = SLACK**2, max(weight, SLACK)
        point = self.activate(self._reach(point, 0.0, memory), np.array([jack]))
        return replace(
            point, control=float(point.deformation[jack]), weight=weight if len(self.model.dead_loads) else 1.0
        )

    def hold(self, point: Point, load: float) -> Point:
        """The state under a live load in N on the whole member, after a change to the memory or from any other load."""
        jack, stiffness = self.model.jack, self.model.laws.initial_stiffness[self.model.jack]
        offset, scale = point.memory.offset.copy(), self._scales(point).copy()
        offset[jack], scale[jack] = FAR, max(load * self.model.share / (FAR * stiffness), SLACK**2)
        held = self._reach(point, 0.0, replace(point.memory, offset=offset, scale=scale))
        offset, scale = held.memory.offset.copy(), held.memory.scale.copy()
        offset[jack], scale[jack] = held.deformation[jack] - held.force[jack] / stiffness, 1.0
        return replace(held, control=float(offset[jack]), memory=replace(held.memory, offset=offset, scale=scale))

    def _scales(self, point: Point) -> Floats:
        return self._weaken(point) if self._weaken else point.memory.scale

    def activate(self, point: Point, links: Ints) -> Point:
        """Switch dormant links on, free of force where they now are."""
        offset, scale, force = point.memory.offset.copy(), point.memory.scale.copy(), point.force.copy()
        offset[links], scale[links], force[links] = point.deformation[links], 1.0, 0.0
        return replace(point, force=force, memory=replace(point.memory, offset=offset, scale=scale))

    def advance(self, point: Point, control: float, halvings: int = _MAX_HALVINGS) -> Point:
        """The state at another imposed displacement in mm, reached in smaller steps if one does not converge."""
        offset = point.memory.offset.copy()
        offset[self.model.jack] = control
        memory = replace(point.memory, offset=offset, scale=self._scales(point))
        step = control - point.control
        if not halvings:
            return self._reach(point, step, memory)
        try:
            reached = self._solve(point, step, memory)
        except NotConverged:
            return self.advance(self.advance(point, point.control + step / 2, halvings - 1), control, halvings - 1)
        if self._snaps and self._snaps(point, reached) and (crept := self._relax(point, step, memory)):
            reached = replace(crept, damping_work=point.damping_work)  # a snap loses its energy without dashpots too
        return self._accepted(reached)

    def _reach(self, start: Point, step: float, memory: Memory) -> Point:
        """The state under ``memory``, whose jack has moved by ``step``: by Newton's method, or else by relaxation."""
        try:
            return self._accepted(self._solve(start, step, memory))
        except NotConverged as error:
            if relaxed := self._relax(start, step, memory):
                return self._accepted(relaxed)
            raise NotConverged(f"{error}, even with damping") from None

    def _relax(self, start: Point, step: float, memory: Memory) -> Point | None:
        """The member creeps to its next equilibrium against dashpots, which weaken at each damped step.

        A member that breaks releases more energy than Newton's method can place at once. Each damped step takes a part
        of it, and keeps the damage that it did. The state that is returned is in equilibrium without the dashpots.
        """
        secant = max(np.abs(start.force).max(), 1.0) / max(np.abs(start.unknowns).max(), 1e-3)
        stiffness = first = _FIRST_DAMPING * secant / len(start.unknowns)
        # The dashpots start where the jack has moved already, or it would drag the member against them.
        rate = start.rate if start.rate.any() or abs(step) >= abs(start.control) else start.unknowns / start.control
        point = replace(start, unknowns=start.unknowns + step * rate, memory=memory)
        at_rest = False  # damped equilibrium is judged less strictly, so the last of the way may have to be undamped
        for _ in range(_MAX_RELAXATIONS):
            before, dashpots = point.unknowns, None if at_rest else Dashpots(stiffness, point.unknowns)
            try:
                point = self._solve(point, 0.0, point.memory, dashpots)
            except NotConverged:
                at_rest = False
                stiffness *= _MORE_DAMPING
                if stiffness > _MOST_DAMPING * first:
                    break
                continue
            if point.residual <= self._body.tolerance:
                return point
            at_rest = np.array_equal(point.unknowns, before)
            stiffness *= _LESS_DAMPING
        return None

    def _solve(self, start: Point, step: float, memory: Memory, dashpots: Dashpots | None = None) -> Point:
        model, guess = self.model, start.unknowns + step * start.rate
        unknowns, deformation, force, residual = self._newton.solve(guess, memory, dashpots)
        remembered = model.laws.remember(deformation, force, memory)
        return Point(
            control=float(memory.offset[model.jack]),
            load=float(force[model.supports].sum() / model.share),
            unknowns=unknowns,
            deformation=deformation,
            force=force,
            memory=replace(remembered, body=self._body.remember(unknowns, memory.body)),
            residual=residual,
            rate=(unknowns - start.unknowns) / step if step else np.zeros_like(unknowns),
            added=start.added,
            damping_work=start.damping_work + (dashpots.work(unknowns) / model.share if dashpots else 0.0),
            balanced_history=memory.body,
        )

    def _accepted(self, point: Point) -> Point:
        if self._on_step:
            self._on_step(point)
        return point

    def trace(self, points: list[Point], step: Measure, judge: Judge) -> Trace:
        """Continue a path with the given step sizes until the judge gives a verdict."""
        points = list(points)
        while len(points) < _MAX_STEPS:
            last = points[-1]
            if len(points) > 1 and last.load < points[-2].load and step(last) > 0:
                last = replace(last, rate=0 * last.rate)  # a jump predicts nothing
            try:
                points.append(self.advance(last, last.control + step(last)))
            except NotConverged as error:
                return Trace(points, None, f"{error} after {last.load / 1000:.4g} kN")
            if self.on_trace:
                self.on_trace(points)
            if verdict := judge(points):
                return Trace(points, verdict)
        return Trace(points, None, f"no failure within {_MAX_STEPS} steps")

    def sharpen_peak(self, trace: Trace, step: Measure, judge: Judge) -> Trace:
        """Repeat the path around its peak in finer steps, so that the peak does not depend on the step size.

        That is spared where the load rose to its peak by less than the error of equilibrium.
        """
        top = max(range(len(trace.points)), key=lambda index: trace.points[index].load)
        rise = trace.points[top].load - trace.points[top - 1].load
        if trace.verdict is None or (top and rise < self._body.tolerance * trace.points[top].load):
            return trace
        until = trace.points[min(top + 1, len(trace.points) - 1)].control
        finer = self.trace(trace.points[: max(top, 1)], lambda p: step(p) / (5 if p.control < until else 1), judge)
        return finer if finer.verdict else trace

    def locate(self, before: Point, after: Point, measure: Measure, target: float) -> Point:
        """The state between two successive ones at which a measure, which passes ``target`` there, reaches it.

        If the measure jumps over the target, this is the state just after the jump.
        """
        return self._close_in(before, after, measure, target)[-1]

    def _close_in(self, before: Point, after: Point, measure: Measure, target: float) -> list[Point]:
        """The state at which a measure reaches its target, or else the nearest that were found on either side."""
        moves = {"weight": self.apply_dead_load, "added": self.apply_added_load}
        key = next((key for key in moves if getattr(before, key) != getattr(after, key)), "control")
        move, place = moves.get(key, self.advance), attrgetter(key)
        low, high = before, after
        low_miss, high_miss = measure(low) - target, measure(high) - target
        coarseness = max(self._body.tolerance / _FINE_TOLERANCE, 1.0)
        close = 1e-4 * coarseness * (abs(target) or abs(high_miss - low_miss))
        if abs(high_miss) <= close:
            return [after]
        for attempt in range(_MAX_LOCATING):
            share = low_miss / (low_miss - high_miss) if attempt % 3 < 2 else 0.5
            try:
                trial = move(before, place(low) + share * (place(high) - place(low)))
            except NotConverged:
                break
            if abs(miss := measure(trial) - target) <= close:
                return [trial]
            if miss * low_miss > 0:
                low, low_miss = trial, miss
            else:
                high, high_miss = trial, miss
            if abs(place(high) - place(low)) < _NARROW * coarseness * abs(place(after) - place(before)):
                break
        return [high] if low is before else [low, high]

    def end_at(self, trace: Trace, measure: Measure, target: float) -> Trace:
        """The path with its last step, in which a measure passed ``target``, cut short where it did."""
        *before, past = trace.points
        return replace(trace, points=[*before, *self._close_in(before[-1], past, measure, target)])

    def springs(self, point: Point) -> Springs:
        """The linear springs that reproduce a state."""
        stiffness = self.model.laws.secant(point.deformation, point.memory)
        preload = stiffness * point.deformation - point.force
        preload[np.abs(preload) < 1e-9 * np.abs(point.force)] = 0
        return Springs(stiffness, preload)

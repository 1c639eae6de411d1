# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's targets hold, on its own scenes. The panel is checked after every frame."""

import dataclasses

from bench import play, setups, targets
from harness.cases import Case, on

# The benchmark has more set-ups, whose targets repeat these.
NAMES = ("wf43w", "wf43w-180", "wf43w-raw", "wf43w-raw-180", "wf43w-quad",
         "wf70h", "wf70h-180", "wf70h-multi", "wf70h-smi")


@on(*(Case(setup.board, setup.name.removeprefix(setup.board).lstrip("-"), setup.fragment,
           setup.options, setup=setup)
      for setup in map(setups.SETUPS.get, NAMES)))
def test_targets(board, setup):
    scenes = [scene for scene in setup.scenes if targets.has_target(setup, scene)]
    result = play.play(board, dataclasses.replace(
        setup, scenes=scenes, races=setup.races if setup.unit in targets.TORN_FRAMES else ()))
    figures = targets.figures(setup, {setup.name: result})

    assert any(figure.limit is not None for figure in figures.values())
    missed = {name: figure for name, figure in figures.items() if figure.missed}
    assert not missed, missed

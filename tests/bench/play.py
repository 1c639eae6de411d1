# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: plays the scenes of a set-up, and counts. As a program, it prints JSON."""

import contextlib
import itertools
import json
import sys
import time

from harness.board import Board

from . import scenes
from .screens import Console, Fbdev, Flips
from .setups import SETUPS

# Longer than deferred I/O waits, and than a slow coprocessor takes for a frame.
QUIET_S = 0.25
MOST_WAITS = 100


def idle_stats(board):
    """The counters, once they have stopped."""
    stats = board.stats()
    for _ in range(MOST_WAITS):
        time.sleep(QUIET_S)
        before, stats = stats, board.stats()
        if stats == before:
            return stats
    raise AssertionError("the bus never comes to rest")


def open_screen(setup, name):
    pictures = Fbdev if setup.peer == "fb_ssd1963" else Flips
    kind = Console if scenes.SCENES[name].console else pictures
    return contextlib.closing(kind(setup.screen))


def steps(setup, name):
    most = setup.most_frames(name)
    return itertools.islice(scenes.steps(name, *setup.screen), most and most + 1)


def count(board, setup, name):
    """{counter: [its rise in each frame]}. The glass is checked after every frame."""
    totals = []
    with open_screen(setup, name) as screen:
        for step in steps(setup, name):
            picture = screen.show(step)
            totals.append(idle_stats(board))
            board.assert_shows(picture, rotation=setup.rotation)
    idle_stats(board)
    return {counter: [after[counter] - before[counter] for before, after in zip(totals, totals[1:])]
            for counter in totals[0]}


def race(board, setup, name):
    """Presents each frame as soon as the last one is done."""
    first, second, *rest = steps(setup, name)
    with open_screen(setup, name) as screen:
        screen.show(first)
        idle_stats(board)
        # From the end of one flip, so that no wait for the first vblank is counted.
        screen.present(second)
        before, start = board.stats(), time.monotonic()
        for picture in rest:
            screen.present(picture)
        seconds, after = time.monotonic() - start, idle_stats(board)
        board.assert_shows(rest[-1], rotation=setup.rotation)
        refresh = board.state()["refresh_mhz"] / 1000
    idle_stats(board)

    # fbdev does not wait for a vblank, so it can take more frames than the glass shows.
    rate = len(rest) / seconds
    return {"flips_per_s": min(rate, refresh or rate),
            "missed_frames": round(seconds * refresh) - len(rest),
            "torn_frames": after["torn_frames"] - before["torn_frames"]}


def play(board, setup):
    def each(measure, wanted):
        results = {}
        for name in wanted:
            try:
                results[name] = measure(board, setup, name)
            except AssertionError as error:
                raise AssertionError(f"{setup.name}, scene {name}: {error}") from error
        return results

    return {"scenes": each(count, setup.scenes), "races": each(race, setup.races)}


if __name__ == "__main__":
    chosen = SETUPS[sys.argv[1]]
    json.dump(play(Board(chosen.board), chosen), sys.stdout)

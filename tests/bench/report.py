# SPDX-License-Identifier: GPL-2.0-only
"""Turns the results, {set-up: what play() returned}, into Markdown."""

from math import prod
from statistics import mean, median

from .motions import MOTIONS
from .scenes import SCENES
from .setups import FAST, GPIO_CALL_NS, OURS, PEERS, SETUPS
from .targets import CONVERSIONS, NEW_PIXELS, Figure, figures, is_mean, traffic

METHOD = """\
Everything here comes from chip and bus models, in virtual time. Counts include commands and
polling. Flips alternate between two buffers and carry no damage hints; `fb_ssd1963` is given only
the rows that changed. The panel was checked after every frame. A target holds for the worst frame,
unless it says "mean".
Computing takes no virtual time, so a driver that times its deflate finds it free. The health check
is off, but for its own table.
"""
BUS_METHOD = f"""\
**Frame rates come from a bus model, and leave out the host's CPU time.** On GPIOs, times and rates
assume {GPIO_CALL_NS} ns a call. A rate is cut to the glass's refresh rate. The small change is the
moving sprite. Torn frames are counted in those two runs; the target is for every flip of every
scene. The model under `panel-mipi-dbi` has no scan, and cannot tell.
"""
CPU_METHOD = f"""\
Wall time on this machine, in multiples of the kernel's XRGB8888 to RGB565 conversion of the same
frame: the mean, and the worst frame. The target is at most {CONVERSIONS}.
"""
SMP_METHOD = f"""\
Under QEMU, in real time, so the figures vary: a flush can run while the console is still redrawing.
The BT816's figures assume copy at {FAST[0]} and inflate at {FAST[1]} MB/s.
"""


def table(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def judged(figure, layout):
    """The value, and its target if it has one."""
    value = layout.format(figure.value)
    if figure.limit is None:
        return value
    return f"{value} ({figure.bound} {figure.limit:,}: {verdict(figure)})"


def verdict(figure):
    return "" if figure.limit is None else "**missed**" if figure.missed else "met"


def _scene_rows(setup, results):
    peer = PEERS[setup.unit]
    for scene in setup.scenes:
        for shown in (setup, *setup.rotated()):
            if shown.name not in results or scene not in shown.scenes:
                continue
            sent = traffic(shown, results[shown.name], scene)
            figure = figures(shown, results)[scene]
            worst, target = f"{max(sent):,}", "" if figure.limit is None else f"{figure.limit:,}"
            if scene in NEW_PIXELS:
                worst, target = f"{figure.value:.2f} x new pixels", f"{target} x"
            elif target and is_mean(shown, scene):
                target += ", mean"
            theirs = traffic(peer, results[peer.name], scene) if peer.name in results else None
            yield (SCENES[scene].title + f", at {shown.rotation} degrees" * bool(shown.rotation),
                   f"{mean(sent):,.0f}", f"{median(sent):,.0f}", worst, target, verdict(figure),
                   f"{mean(theirs):,.0f}" if theirs and not shown.rotation else "")


def _scenes(setup, results):
    header = ("Scene", "Mean", "Median", "Worst", "Target", "Result",
              f"`{PEERS[setup.unit].peer}`, mean")
    return (f"## {setup.label}: {setup.unit} a frame\n\n" +
            table(header, _scene_rows(setup, results)))


def _torn(figure, races):
    if not figure:
        return ""
    torn = f"{sum(race['torn_frames'] for race in races.values())}"
    return torn if figure.limit is None else f"{torn}; in all scenes {judged(figure, '{}')}"


def _bus_row(setup, results):
    found, races = figures(setup, results), results[setup.name]["races"]
    return (setup.label, judged(found["wire-ms"], "{:.1f}"),
            judged(found["noise-rate"], "{:.1f}"), f"{races['sprite']['flips_per_s']:.1f}",
            judged(found["gpio-calls"], "{:.2f}") if "gpio-calls" in found else "",
            _torn(found.get("torn-frames"), races))


def _buses(results):
    header = ("Bus", "Wire time of a full frame, ms", "Flips/s, noise", "Flips/s, small change",
              "GPIO calls a strobe", "Torn frames")
    setups = sorted((SETUPS[name] for name in results if SETUPS[name].races),
                    key=lambda setup: (setup.unit, bool(setup.peer)))
    return f"## Buses\n\n{BUS_METHOD}\n" + table(
        header, [_bus_row(setup, results) for setup in setups])


def _motion_rates(results):
    rows = [(SETUPS[name].label, SCENES[scene].title, f"{race['flips_per_s']:.1f}",
             judged(figures(SETUPS[name], results)[f"{scene}-missed-frames"], "{}"))
            for name, result in results.items() for scene, race in result["races"].items()
            if scene in MOTIONS]
    return "## The rate of motions\n\n" + table(("Bus", "Scene", "Flips/s", "Missed frames"), rows)


def two_cpus(scrolls):
    """scrolls is what smp.measure() returned."""
    return f"## A console scroll with two CPUs\n\n{SMP_METHOD}\n" + table(
        ("Board", "Mean", "Worst"),
        [(f"`{board}`, {one['unit']} a line", f"{one['mean']:,}", f"{one['worst']:,}")
         for board, one in scrolls.items()])


def health_check(results):
    """results is {set-up: what health.py printed}."""
    return "## With the health check\n\n" + table(
        ("Bus", "Idle, a second", "Idle, share of the wire's time", "Small change, a frame",
         "Flips/s, small change"),
        [(SETUPS[name].label, f"{one['idle_per_s']:,.0f} {SETUPS[name].unit}",
          f"{one['idle_share']:.3%}", f"{one['per_frame']:,.0f}", f"{one['flips_per_s']:.1f}")
         for name, one in results.items()])


def _conversions(times):
    worst = Figure(times["worst_ns"] / times["convert_ns"], CONVERSIONS)
    return f"{times['find_ns'] / times['convert_ns']:.2f}, {worst.value:.2f}: {verdict(worst)}"


def _by_size(rows, cell):
    return table(("Scene", *next(iter(rows.values()))), [
        (title, *(cell(times, prod(map(int, size.split("x")))) for size, times in sizes.items()))
        for title, sizes in rows.items()])


def cpu(timings):
    """timings is what changes.py printed."""
    return "\n".join((
        "## CPU time to find the changes\n", CPU_METHOD,
        _by_size(timings["scenes"], lambda times, pixels: _conversions(times)),
        "Nanoseconds a pixel, which stay level if the time grows linearly:\n",
        _by_size(timings["growth"], lambda times, pixels: f"{times['find_ns'] / pixels:.2f}")))


def _summary(results):
    targets = [(f"{name} {what}", figure) for name in results
               for what, figure in figures(SETUPS[name], results).items()
               if figure.limit is not None]
    missed = [name for name, figure in targets if figure.missed]
    return (f"{len(targets) - len(missed)} of {len(targets)} targets on the wire are met." +
            (f" Missed: {', '.join(missed)}.\n" if missed else "\n"))


def markdown(results):
    return "\n".join(("# Benchmark\n", METHOD, _summary(results),
                      *(_scenes(setup, results) for setup in OURS if setup.name in results),
                      _buses(results), _motion_rates(results)))

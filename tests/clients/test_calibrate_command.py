# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft calibrate when things go wrong, and beside a calibration made by hand."""

import errno
import fcntl
import os
import signal
import subprocess
import time
from pathlib import Path

import udev
from calibrating import (CROSSES, ETC, POINTERCAL, RULES, Calibrating, calibrate_well, cross,
                         make_etc_writable, stored)
from command import NOBODY, run
from harness.cases import Case, node, on
from resistive import (FORMAT_1, FORMAT_1_POINTERCAL, MOST_PIXELS, UNSEEN, assert_taps_land,
                       bad_panel, misses)
from touch_programs import EVENTS, Libinput, Tslib, tap

EVIOCGRAB = 0x40044590
BY_HAND = RULES / "99-touch-calibration.rules"
OURS = RULES / "99-winstar-tft-calibration-wf43w.rules"


def matrix(device=EVENTS):
    return udev.properties(device).get("LIBINPUT_CALIBRATION_MATRIX")


def tslib():
    return Tslib(TSLIB_CALIBFILE=str(POINTERCAL))


def reset(*arguments):
    result = run("calibrate", "--reset", *arguments)
    assert result.status == 0, result.text
    return result.text


@on(bad_panel("wf43w", "", UNSEEN))
def test_stray_taps_do_not_reach_the_result(board, rotation):
    make_etc_writable()
    board.touch("0 240 200")
    running = Calibrating(board)
    first = running.cross()
    board.touch("0 up")
    assert running.cross() == first, "a finger that was down from the start counted"

    tap(board, (300, 100), 0.02)
    for x in range(100, 400, 20):
        board.touch(f"0 {x} 100", wait=0.02)
    board.touch("0 up")
    assert running.until("That touch moved").cross() == first

    # A double tap, one far off, and one that a finger would get away with, but not a stylus.
    running.tap()
    tap(board, first)
    running.tap(off=(120, 150)).tap(6).tap(off=(-8, 0)).tap(2)
    assert len(set(running.tapped)) == CROSSES
    assert running.tapped[CROSSES:] == [running.tapped[1], running.tapped[8]]
    text = running.tap(off=(-100, 0)).tap().succeeds()
    assert "cross 2 and cross 9 does not agree" in text and text.count("The check landed") == 2
    assert "Reboot" in text
    assert_taps_land(board, rotation, tslib=tslib())


@on(bad_panel("wf57d"))
def test_a_run_that_does_not_finish_changes_nothing(board, rotation):
    make_etc_writable()
    BY_HAND.write_text(FORMAT_1)
    POINTERCAL.write_text(FORMAT_1_POINTERCAL)
    Path("/dev/tty1").write_text("The console")
    time.sleep(1)
    files, console = stored(), board.glass()

    def assert_as_before():
        time.sleep(0.5)
        assert stored() == files
        board.glass().assert_equals(console)

    Calibrating(board).tap(CROSSES).tap(2, off=(15, 0)).fails("the check failed", "stylus")
    assert_as_before()

    running = Calibrating(board)
    for off in ((40, 0), (0, 35), (-30, 30), (0, -40), (9, 45), (0, 0), (0, -30), (-40, 0), (0, 0)):
        running.tap(off=off)
    running.fails("too many taps do not agree")

    # As if a wire were broken.
    running = Calibrating(board)
    for _ in range(CROSSES):
        tap(board, (running.cross()[0], 100))
    running.fails("does not change along both axes", "wires")

    Calibrating(board).tap().fails("no tap came in 60 seconds")
    running = Calibrating(board)
    board.touch("0 10 10")
    running.fails("a touch that does not end")
    board.touch("0 up")
    assert_as_before()

    for number, taps in ((signal.SIGINT, 2), (signal.SIGTERM, CROSSES), (signal.SIGHUP, 0),
                         (signal.SIGKILL, 1)):
        result = Calibrating(board).tap(taps).end(number)
        assert result.status == (-number if number == signal.SIGKILL else 128 + number), result.text
        assert_as_before()


@on("wf43w")
def test_what_is_in_the_way_is_named(board):
    run("calibrate").refusal(f"cannot write {OURS}: Read-only file system", "writable")
    make_etc_writable()
    run("calibrate", user=NOBODY).refusal("Permission denied", "sudo")

    card, picture = board.show_noise()
    run("calibrate").refusal(f"(process {os.getpid()}) holds the display", "Ctrl-Alt-F2",
                             "systemctl stop display-manager")
    board.assert_shows(picture)
    card.close()

    with open(EVENTS) as events:
        fcntl.ioctl(events, EVIOCGRAB, 1)
        run("calibrate").refusal(f"(process {os.getpid()}) holds the touch device")
    run("calibrate", "--touch", "/dev/null").refusal("is not an input device")
    run("calibrate", "--display", "wf70h").refusal("there is no display wf70h")

    OURS.write_text("# My own\n")
    for arguments in ((), ("--reset",)):
        run("calibrate", *arguments).refusal(f"{OURS} is not as this command wrote it")
    assert stored() == {OURS: b"# My own\n"}
    OURS.unlink()
    POINTERCAL.symlink_to(os.devnull)
    run("calibrate").refusal("/etc/pointercal is not an ordinary file")
    POINTERCAL.unlink()

    # The disk fills up during the run.
    POINTERCAL.write_text(FORMAT_1_POINTERCAL)
    files, running = stored(), Calibrating(board)
    try:
        (ETC / "filler").write_bytes(bytes(2 << 20))
    except OSError as error:
        assert error.errno == errno.ENOSPC
    running.tap(CROSSES + 1).fails("No space left", "Nothing was changed")
    (ETC / "filler").unlink()
    assert stored() == files

    # The last of three files cannot be replaced, so the first two are put back.
    calibrate_well(board)
    POINTERCAL.write_text("1 0 0 0 1 0 1")
    subprocess.run(["mount", "--bind", OURS, OURS], check=True)
    files = stored()
    Calibrating(board).tap(CROSSES + 1).fails(f"cannot write {OURS}", "Nothing was changed")
    assert stored() == files


@on(Case("wf70c4", words="capacitive touch panel, which needs no calibration"),
    Case("wf57d", "no-touch", node("touch", 'status = "disabled"'), words="no touch controller"))
def test_a_display_without_a_resistive_panel(board, words):
    run("calibrate").refusal(words)


# Without noise, so that chance has no part in the comparison of the two.
@on(bad_panel("wf43w", dt=node("chip", "touch-noise = <0>")))
def test_a_calibration_made_by_hand_works_and_comes_back(board, rotation):
    make_etc_writable()
    BY_HAND.write_text(FORMAT_1)
    POINTERCAL.write_text(FORMAT_1_POINTERCAL)
    files, by_hand = stored(), FORMAT_1.split('"')[3]
    udev.start()
    libinput = Libinput((480, 272))
    before = assert_taps_land(board, rotation, libinput=libinput, tslib=tslib())
    text = reset()
    assert "has stored no calibration" in text and str(BY_HAND) in text and stored() == files

    # Every tap is off by the same distance, so it shows which calibration is in effect.
    text = Calibrating(board).tap(CROSSES + 1, off=(12, 0)).succeeds()
    assert libinput.touches() == [], "a desktop on another display would have had the taps"
    assert f"{BY_HAND} also sets a calibration. It is unchanged" in text and "Restart" in text
    assert matrix() != by_hand and f'"{matrix()}"' in OURS.read_text()
    found = misses(board, rotation, 3, libinput=Libinput((480, 272)), tslib=tslib())
    assert all(abs(miss - 12) <= MOST_PIXELS for miss in found["libinput"] + found["tslib"])

    calibrate_well(board)
    after = misses(board, rotation, libinput=Libinput((480, 272)), tslib=tslib())
    assert all(sum(after[name]) <= sum(before[name]) for name in before), "it is less accurate"

    # Our own earlier result needs no backup.
    backup = ETC / "pointercal.winstar-tft-backup-1"
    assert set(stored()) == {*files, OURS, backup} and backup.read_text() == FORMAT_1_POINTERCAL
    assert f"{BY_HAND} was not made by this command, and is in effect" in reset()
    assert stored() == files and matrix() == by_hand

    # ts_calibrate has run since, and a rule of the user's comes after ours.
    (RULES / "99-z.rules").write_text(FORMAT_1)
    assert "Warning: /etc/udev/rules.d/99-z.rules" in calibrate_well(board)
    POINTERCAL.write_text("1 0 0 0 1 0 1")
    assert "holds a later calibration" in reset()
    assert (POINTERCAL.read_text(), backup.read_text()) == ("1 0 0 0 1 0 1", FORMAT_1_POINTERCAL)


# The WF43W's panel stands in for the second display's, which has none of its own.
@on("two-displays")
def test_each_display_has_its_own_rule(board):
    make_etc_writable()
    udev.start()
    run("calibrate").refusal("several displays", "--display")
    calibrate_well(board, "--display", "wf43w")
    first, files = matrix(), stored()
    assert first

    second = type("Second", (), {"glass": board.second_glass, "touch": board.touch})
    calibrate_well(second, "--display", "wf57d", "--touch", EVENTS)
    assert len(stored()) == 3 and POINTERCAL.read_bytes() != files[POINTERCAL]
    assert matrix() == first

    run("calibrate", "--reset").refusal("several displays are calibrated", "wf43w, wf57d")
    run("calibrate", "--reset", "--display", "wf70h").refusal("no calibration is stored for wf70h")
    reset("--display", "WF57D")
    assert stored() == files
    reset("--display", "spi0.0")
    assert stored() == {} and matrix() is None


@on("wf57d-fbtft")
def test_on_a_framebuffer_and_without_our_udev_rules(board):
    make_etc_writable()
    udev.start()
    (udev.RULES / udev.OURS.name).unlink()
    os.environ["TSLIB_CALIBFILE"] = "/run/pointercal"
    calibrate_well(board)
    assert cross(board) is None and not POINTERCAL.exists()
    assert "WINSTAR_TFT" not in udev.properties(EVENTS)
    tap_once = {"libinput": Libinput((320, 240)), "tslib": Tslib()}
    tap(board, (200, 50))
    for listener in tap_once.values():
        touch = listener.touches()[0]
        assert (round(touch.x), round(touch.y)) == (200, 50)

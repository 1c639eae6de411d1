# SPDX-License-Identifier: GPL-2.0-only
"""Builds and runs the fuzzers. As a program: fuzzers.py FOLDER SECONDS."""

import collections
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import compose_seeds
import seeds

HERE = Path(__file__).resolve().parent
DRIVERS = HERE.parents[1] / "drivers"
TOUCH, GRAM = DRIVERS / "input/touchscreen/ili2130", DRIVERS / "gpu/drm/gram"
BT81X = DRIVERS / "gpu/drm/bt81x"

Target = collections.namedtuple("Target", "own sources seeds max_len flags")
TARGETS = {
    "touch": Target(["touch.c"], [TOUCH / "ili2130_report.c"], seeds.touch, 1024, []),
    # What it compares are pixels, which the input does not hold.
    "changes": Target(["changes.c", "changes_chip.c"],
                      [GRAM / f"gram_{name}.c"
                       for name in ("shadow", "motion", "vectors", "bounds", "layout", "mask",
                                    "rects", "frame")],
                      seeds.changes, 256, ["-fno-sanitize-coverage=trace-cmp"]),
    "compose": Target(["compose.c", "compose_chip.c", GRAM / "gram_mask.c", GRAM / "gram_rects.c",
                       BT81X / "bt81x_scanout.c"],
                      [BT81X / f"bt81x_{name}.c"
                       for name in ("compose", "boxes", "layout", "plan", "ram", "upload")],
                      compose_seeds.seeds, 512, ["-fno-sanitize-coverage=trace-cmp"]),
}

CLANG = ["clang", "-O1", "-g", "-std=gnu11", "-Wall", "-Werror", "-fno-strict-aliasing",
         "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-DEXPORT_SYMBOL_GPL(name)="]
# Only the drivers' code guides the search, and counts as covered.
WATCHED = ["-fsanitize=fuzzer", "-fprofile-instr-generate", "-fcoverage-mapping"]
KERNEL_HEADERS = """asm/byteorder drm/drm_fourcc drm/drm_mode drm/drm_rect linux/bitfield
    linux/bitmap linux/bitops linux/bits linux/export linux/hash linux/kernel linux/limits
    linux/math linux/minmax linux/slab linux/string linux/types linux/unaligned
    linux/container_of linux/device linux/ktime linux/math64 linux/mutex linux/ratelimit_types
    linux/sizes linux/zlib video/videomode winstar-tft/watchdog""".split()


class Fuzzer:
    def __init__(self, name, folder):
        self.target = TARGETS[name]
        self.folder = folder
        self.program = folder / name
        for header in KERNEL_HEADERS:
            (folder / "include" / header).parent.mkdir(parents=True, exist_ok=True)
            (folder / "include" / f"{header}.h").touch()
        for part in ("seeds", "corpus"):
            (folder / part).mkdir(exist_ok=True)
        for number, seed in enumerate(self.target.seeds()):
            (folder / "seeds" / str(number)).write_bytes(seed)

        self.objects = {name: self._compile(HERE / name) for name in self.target.own}
        self.replace(*self.target.sources)

    def _compile(self, source, *flags):
        output = self.folder / f"{source.stem}.o"
        includes = (self.folder / "include", DRIVERS, self.target.sources[0].parent)
        subprocess.run([*CLANG, *flags, "-include", HERE / "shim.h",
                        "-include", HERE / "compose_shim.h",
                        *(f"-I{path}" for path in includes), "-c", "-o", output, source],
                       check=True)
        return output

    def replace(self, *sources):
        """Links these in, each in the place of the source of the same name."""
        for source in sources:
            self.objects[source.name] = self._compile(source, *WATCHED, *self.target.flags)
        subprocess.run([*CLANG, *WATCHED, "-Wl,--defsym=LLVMFuzzerTestOneInput=fuzz",
                        "-o", self.program, *self.objects.values(), "-lm"], check=True)

    def run(self, *options):
        """Returns the finished process, with the number of inputs tried as `executions`."""
        result = subprocess.run(
            [self.program, f"-max_len={self.target.max_len}", "-timeout=60", "-reload=0",
             "-print_final_stats=1", "-print_funcs=0", f"-artifact_prefix={self.folder}/",
             *options, self.folder / "corpus", self.folder / "seeds"],
            env={**os.environ, "LLVM_PROFILE_FILE": str(self.folder / "raw")},
            stderr=subprocess.PIPE, text=True, errors="replace")
        result.executions = sum(map(int, re.findall(r"executed_units: (\d+)", result.stderr)))
        return result

    def coverage(self):
        """{file: (lines reached, lines)} of the fuzzed sources, in the last run."""
        profile = self.folder / "profile"
        subprocess.run(["llvm-profdata", "merge", "-o", profile, self.folder / "raw"], check=True)
        export = json.loads(subprocess.check_output(
            ["llvm-cov", "export", "-summary-only", f"-instr-profile={profile}", self.program]))
        return {Path(file["filename"]).name: (lines["covered"], lines["count"])
                for file in export["data"][0]["files"] for lines in [file["summary"]["lines"]]
                if Path(file["filename"]) in self.target.sources}


def main(folder, seconds):
    for name in TARGETS:
        print(f"Fuzzing {name} for {seconds} s", flush=True)
        fuzzer = Fuzzer(name, Path(folder, name))
        result = fuzzer.run(f"-max_total_time={seconds}")
        if result.returncode:
            print(*result.stderr.splitlines()[-60:], sep="\n", file=sys.stderr)
            return f"{name} failed. To repeat that, give {fuzzer.program} the input named above."

        print(f"  {result.executions} executions")
        for file, (reached, lines) in fuzzer.coverage().items():
            print(f"  {file}: {reached} of {lines} lines")
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

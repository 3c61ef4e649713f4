"""Reports the line and toggle coverage of each RTL module, and fails below a floor.

Usage: report.py WAIVERS FOLDER SOURCE...
The folder holds what probe.cpp saved, and Verilator's XML of each top module.
A line or a bit counts if any instance of its module covers it. holes.txt there lists the rest.
"""

import re
import sys
import tomllib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

FLOORS_PER_CENT = {"lines": 100, "toggles": 99}  # in every module, after the waivers
CLOCKS = ("clk_i", "ap_clk")  # the probe sees them only when they are low


@dataclass(frozen=True, order=True)
class Point:
    module: str
    kind: str
    name: str  # "else at: if (clear_i)", or a signal
    number: int  # of the line, or the bit


@dataclass
class Waiver:
    module: str
    reason: str
    lines: str = ""
    toggles: str = ""
    bits: list[list[int]] = field(default_factory=list)  # ranges with both ends; none for all bits
    is_used: bool = False

    def excuses(self, point: Point) -> bool:
        return (
            re.fullmatch(self.module, point.module) is not None
            and re.fullmatch(getattr(self, point.kind), point.name) is not None
            and (not self.bits or any(low <= point.number <= high for low, high in self.bits))
        )


class Hierarchy:
    def __init__(self, folder: Path) -> None:
        self.modules = {
            cell.attrib["hier"]: cell.attrib["submodname"].split("__")[0]
            for path in folder.glob("*.xml")
            for cell in ElementTree.parse(path).iter("cell")
        }

    def place(self, path: str) -> tuple[str, str]:
        """A signal's module, and its name there. The XML's paths leave out generate blocks."""
        instance, *parts = path.removeprefix("TOP.").split(".")
        name: list[str] = []
        for part in parts:
            if f"{instance}.{part}" in self.modules:
                instance, name = f"{instance}.{part}", []
            else:
                name.append(part)
        return self.modules[instance], ".".join(name)


def toggles(folder: Path) -> Iterator[tuple[Point, bool]]:
    toggled: dict[tuple[str, int], int] = defaultdict(int)
    for file in folder.glob("*.toggles"):
        for path, digits, mask in map(str.split, file.read_text().splitlines()):
            toggled[path, int(digits)] |= int(mask, 16)
    hierarchy = Hierarchy(folder)
    for (path, width), bits in toggled.items():
        # The first repeats the top's ports, and the last holds a loop's counter.
        if not path.startswith("TOP.TOP.") and not path.endswith(CLOCKS) and ".unnamedblk" not in path:
            module, name = hierarchy.place(path)
            yield from ((Point(module, "toggles", name, bit), bits >> bit & 1 == 1) for bit in range(width))


@cache
def source(path: str) -> list[str]:
    return Path(path).read_text().splitlines()


def lines(folder: Path) -> Iterator[tuple[Point, bool]]:
    for row in (folder / "lines.dat").read_text().splitlines()[1:]:
        _, keys, count = row.split("'")
        point = dict(pair.split("\2") for pair in keys.split("\1")[1:])
        name = f"{point['o']} at: {source(point['f'])[int(point['l']) - 1].strip()}"
        yield Point(Path(point["f"]).stem, "lines", name, int(point["l"])), int(count) > 0


def write_holes(holes: list[Point], path: Path) -> None:
    runs: dict[str, list[list[int]]] = defaultdict(list)
    for point in sorted(holes):
        own = runs[f"{point.module} {point.kind}: {point.name}"]
        if own and own[-1][1] == point.number - 1:
            own[-1][1] = point.number
        else:
            own.append([point.number, point.number])
    path.write_text("".join(f"{name} {numbers}\n" for name, numbers in runs.items()))


def main() -> int:
    folder = Path(sys.argv[2])
    waivers = [Waiver(**row) for row in tomllib.loads(Path(sys.argv[1]).read_text())["waiver"]]
    covered: dict[Point, bool] = defaultdict(bool)
    for point, is_covered in (*lines(folder), *toggles(folder)):
        covered[point] |= is_covered

    outcomes: dict[tuple[str, str], list[str]] = defaultdict(list)
    holes = []
    for point, is_covered in covered.items():
        waiver = None if is_covered else next((each for each in waivers if each.excuses(point)), None)
        if waiver:
            waiver.is_used = True
        elif not is_covered:
            holes.append(point)
        for module in (point.module, "total"):
            outcomes[module, point.kind].append("covered" if is_covered else "waived" if waiver else "missed")
    write_holes(holes, folder / "holes.txt")

    failures = [f"nothing needs the waiver: {waiver.reason}" for waiver in waivers if not waiver.is_used]
    for file in map(Path, sys.argv[3:]):
        if not file.stem.endswith("_pkg") and (file.stem, "toggles") not in outcomes:
            failures.append(f"no test ran {file.name}")
    print(f"{'':26}" + "".join(f"{kind:>9}{'covered':>9}{'waived':>8}{'missed':>8}    " for kind in FLOORS_PER_CENT))
    for name in sorted({name for name, _ in outcomes}):
        row = f"{name:26}"
        for kind, floor in FLOORS_PER_CENT.items():
            hit, waived, missed = map(outcomes[name, kind].count, ("covered", "waived", "missed"))
            row += f"{hit + waived + missed:>9,}{hit:>9,}{waived:>8,}{missed:>8,}    "
            if 100 * hit < floor * (hit + missed):
                failures.append(f"{name} covers under {floor}% of its {kind}")
        print(row.rstrip())
    print(f"\nWhat was missed is in {folder / 'holes.txt'}")
    for failure in failures:
        print(f"FAILED: {failure}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

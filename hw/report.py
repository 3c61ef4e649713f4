"""Reports the cells and the deepest path of a Yosys netlist, and fails if it misses a target."""

import json
import re
import sys
from collections import Counter
from dataclasses import dataclass
from typing import Iterator

MAX_LUTS = 25_000
PERIOD_PS = 3_333  # 300 MHz

# The LUTs that a cell occupies.
LUTS = {f"LUT{inputs}": 1 for inputs in range(1, 7)} | {
    "INV": 1, "SRL16E": 1, "SRLC32E": 1, "RAM32M16": 8, "RAM64M8": 8, "RAM128X1S": 2,
}

# Round figures of our own for a middle speed grade, with an allowance for the wire after each cell.
# Nothing is placed or routed, so they show only whether the logic is shallow enough to try.
LAUNCH_PS = {"FDRE": 250, "FDSE": 250, "SRL16E": 550, "SRLC32E": 550, "RAMB36E2": 1_100, "RAMB18E2": 1_100}
THROUGH_PS = {name: 350 for name in LUTS if name.startswith(("LUT", "RAM"))} | {
    "INV": 150, "MUXF7": 100, "MUXF8": 100, "MUXF9": 100, "CARRY4": 300, "DSP48E2": 2_400,
}
ALONG_CARRY_PS = 20
SETUP_PS = 100

Bit = int | str


@dataclass(frozen=True)
class Cell:
    kind: str
    inputs: dict[str, list[Bit]]


@dataclass(frozen=True)
class Path:
    delay_ps: int = 0
    start: Bit = "an input"
    cells: tuple[str, ...] = ()


class Netlist:
    def __init__(self, path: str) -> None:
        with open(path, encoding="utf-8") as file:
            module = json.load(file)["modules"]["fxfix"]
        self.cells: dict[str, Cell] = {}
        self.drivers: dict[Bit, tuple[Cell, str]] = {}
        for name, cell in module["cells"].items():
            ports: dict[str, list[Bit]] = cell["connections"]
            outputs = [port for port in ports if cell["port_directions"][port] == "output"]
            self.cells[name] = Cell(cell["type"], {p: b for p, b in ports.items() if p not in outputs})
            self.drivers |= {bit: (self.cells[name], port) for port in outputs for bit in ports[port]}
        self.names: dict[Bit, str] = {
            bit: name
            for name, net in sorted(module["netnames"].items(), key=lambda item: -int(item[1]["hide_name"]))
            for bit in net["bits"]
        }
        self.paths: dict[Bit, Path] = {}

    def steps_into(self, cell: Cell, output: str) -> Iterator[tuple[Bit, int]]:
        for port, bits in cell.inputs.items():
            # Only its read address passes through a LUT RAM within a clock.
            if cell.kind.startswith("RAM") and not re.fullmatch(rf"ADDR{output[-1]}|A\d", port):
                continue
            is_carry = cell.kind == "CARRY4" and port == "CI" and output == "CO"
            for bit in bits:
                yield bit, ALONG_CARRY_PS if is_carry else THROUGH_PS[cell.kind]

    def deepest_to(self, bit: Bit) -> Path:
        if bit not in self.drivers:
            return Path()
        if bit not in self.paths:
            cell, output = self.drivers[bit]
            if cell.kind in LAUNCH_PS:
                self.paths[bit] = Path(LAUNCH_PS[cell.kind], bit, (cell.kind,))
            else:
                routes = [(self.deepest_to(source), delay) for source, delay in self.steps_into(cell, output)]
                before, delay = max(routes, key=lambda route: route[0].delay_ps + route[1])
                self.paths[bit] = Path(before.delay_ps + delay, before.start, before.cells + (cell.kind,))
        return self.paths[bit]

    def keeps_in_block_ram(self, instance: str) -> bool:
        kinds = [cell.kind for name, cell in self.cells.items() if f".{instance}." in name and ".words." in name]
        return bool(kinds) and all(kind.startswith("RAMB") for kind in kinds)

    def deepest(self) -> tuple[Path, Bit]:
        ends = [
            bit
            for cell in self.cells.values() if cell.kind in LAUNCH_PS or cell.kind.startswith("RAM")
            for bits in cell.inputs.values()
            for bit in bits
        ]
        end = max(ends, key=lambda bit: self.deepest_to(bit).delay_ps)
        return self.deepest_to(end), end


def main() -> int:
    netlist = Netlist(sys.argv[1])
    counts = Counter(cell.kind for cell in netlist.cells.values())
    for kind, count in sorted(counts.items()):
        print(f"{count:>8,}  {kind}")
    # A latch, or a multiplier that found no DSP slice, would be a cell that is not known here.
    if unknown := set(counts) - set(LAUNCH_PS) - set(THROUGH_PS):
        print(f"FAILED: unexpected cells: {', '.join(sorted(unknown))}")
        return 1

    luts = sum(LUTS.get(kind, 0) * count for kind, count in counts.items())
    path, end = netlist.deepest()
    delay_ps = path.delay_ps + SETUP_PS
    print(f"\nLUTs, with those used as RAM and shift registers: {luts:,}")
    print(f"Deepest path: {', '.join(f'{count} {kind}' for kind, count in Counter(path.cells).items())}")
    print(f"  from {netlist.names.get(path.start, path.start)}\n  to   {netlist.names[end]}")
    print(f"Its delay is estimated at {delay_ps} ps, or {1_000_000 // delay_ps} MHz, before placing and routing")

    targets = {
        f"under {MAX_LUTS:,} LUTs": luts < MAX_LUTS,
        f"an estimate within {PERIOD_PS} ps": delay_ps <= PERIOD_PS,
        "the sums in block RAM": netlist.keeps_in_block_ram("u_accumulator"),
        "the books in block RAM": netlist.keeps_in_block_ram("u_books"),
        "the multipliers in DSP slices": counts["DSP48E2"] >= 20,
    }
    for target, is_met in targets.items():
        print(f"{'ok' if is_met else 'FAILED'}: {target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())

"""Measures ApLift against the peer, the original C++ solver: time to pass it, gap over time and peak memory."""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
from pathlib import Path

import catalogue
import tables
from processes import run_aplift, run_peer
from records import Instance, Results, Run

REPOSITORY = Path(__file__).resolve().parents[2]
ARTIFACTS = REPOSITORY / "artifacts"
MAKE_INSTANCE = REPOSITORY.parent / "shared" / "tools" / "make_instance"


def parse_arguments() -> argparse.Namespace:
    def path(text: str) -> Path:
        return Path(text).absolute()

    parser = argparse.ArgumentParser(prog="python3 bench/suite", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", default=list(catalogue.RECORDED), help="instances (default: %(default)s)")
    add("--cli", type=path, help="a published aplift (default: publish one to artifacts/cli)")
    add("--instances", type=path, default=ARTIFACTS / "instances", metavar="FOLDER",
        help="holds a folder for each name; missing ones are made (default: artifacts/instances)")
    add("--peer", type=path, metavar="FOLDER", help="holds the peer's built Python module (default: use its recorded figures)")
    add("--peer-on", nargs="+", metavar="NAME", help="where to run the peer (default: on all but crowd)")
    add("--results", type=path, default=ARTIFACTS / "suite.json", metavar="JSON",
        help="raw results, saved after every run (default: artifacts/suite.json)")
    add("--keep-peer", action="store_true", help="update the saved results: keep the peer's runs and the instances not named")
    add("--redraw", action="store_true", help="run nothing: report the saved results")
    add("--table", type=path, metavar="MARKDOWN", help="also write the tables here")
    add("--plot", type=path, metavar="SVG", help="plot gap against time here; needs matplotlib")
    arguments = parser.parse_args()
    if arguments.peer_on and not arguments.peer:
        parser.error("--peer-on needs --peer")
    if arguments.peer_on is None:
        arguments.peer_on = [name for name in arguments.names if arguments.peer and name != catalogue.SCALE_INSTANCE]
    return arguments


def measure(arguments: argparse.Namespace) -> Results:
    cli = arguments.cli or publish()
    results = Results.load(arguments.results) if arguments.keep_peer else Results(processor())
    arguments.results.parent.mkdir(parents=True, exist_ok=True)
    for name in arguments.names:
        folder = arguments.instances / name
        if not (folder / "params.ini").exists():
            subprocess.run([MAKE_INSTANCE, name, folder], check=True)

        def record(purpose: str, run: Run) -> None:
            results.instances[name].runs[purpose] = run
            results.save(arguments.results)
            print(f"{name}, {purpose}: objective {run.result.objective:.3f}, bound {run.result.bound:.3f}, "
                  f"{run.seconds:.2f} s, {run.megabytes:.0f} MB", file=sys.stderr, flush=True)

        if name in arguments.peer_on or name not in results.instances:
            if name not in arguments.peer_on and name not in catalogue.RECORDED:
                raise ValueError(f"the peer has no recorded figures on {name}: give --peer")
            peer = run_peer(arguments.peer, folder) if name in arguments.peer_on else catalogue.RECORDED[name].as_run()
            results.instances[name] = Instance(count_pairs(folder), name in arguments.peer_on)
            record("peer", peer)
        if name == catalogue.SCALE_INSTANCE:
            record("scale", run_aplift(cli, folder, time_limit=catalogue.SCALE_SECONDS))
        else:
            peer_seconds = results.instances[name].peer.result.seconds
            record("memory", run_aplift(cli, folder, time_limit=peer_seconds / 50))
            record("gap", run_aplift(cli, folder, time_limit=peer_seconds / 10))
        if name in catalogue.GROWTH_INSTANCES:
            record("growth", run_aplift(cli, folder, iterations=catalogue.GROWTH_ITERATIONS))
    return results


def publish() -> Path:
    folder = ARTIFACTS / "cli"
    subprocess.run(["dotnet", "publish", REPOSITORY / "src" / "ApLift.Cli", "-c", "Release", "-o", folder], check=True, stdout=sys.stderr)
    return folder / "aplift"


def processor() -> str:
    description = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", description)
    return (model[1] if model else "an unnamed processor") + (" with AVX-512" if "avx512f" in description else "")


def count_pairs(folder: Path) -> int:
    with (folder / "problemDesc").open("rb") as lines:
        return sum(line.count(b",") == 2 for line in lines)


def main() -> None:
    arguments = parse_arguments()
    try:
        results = Results.load(arguments.results) if arguments.redraw else measure(arguments)
    except (OSError, ValueError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"suite: {error}")
    markdown = tables.render(results)
    print(markdown, end="")
    if arguments.table:
        arguments.table.write_text(markdown)
    if arguments.plot:
        import plot  # Only the plot needs matplotlib.
        plot.draw(results, arguments.plot)


if __name__ == "__main__":
    main()

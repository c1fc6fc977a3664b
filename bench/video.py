"""Scores and speeds of `track --video` and `draw`, on a sequence with its video, and on a copy with an artificial shake, pan and cut.

Usage: video.py APLIFT SEQUENCE VIDEO
"""

import gzip
import json
import math
import random
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

MARGIN = 160
"""The copy is this many pixels larger on each side, so that every object stays in view."""

SHAKE, PAN, JUMP = 14, 50, 90
"""In pixels: the shake's and the pan's amplitude, and half the jump at the cut."""

COPIES, LEFT_OUT = 30, 0.02
"""A few links decide so short a video. So each run is repeated on copies, each without a random share of the detections.
A shaken copy also has a shake of its own."""

SCORES = ("HOTA", "IDF1", "MOTA")


class Take(NamedTuple):
    sequence: Path
    video: Path


def rows_of(path: Path) -> list[list[str]]:
    text = path.read_text() if path.exists() else gzip.decompress(path.with_name(path.name + ".gz").read_bytes()).decode()
    return [line.split(",") for line in text.split()]


def write_rows(path: Path, rows: list[list[str]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(",".join(row) + "\n" for row in rows))


def write_varied(sequence: Path, seed: int, folder: Path) -> Path:
    chance = random.Random(seed)
    write_rows(folder / "det/det.txt", [row for row in rows_of(sequence / "det/det.txt") if chance.random() >= LEFT_OUT])
    write_rows(folder / "gt/gt.txt", rows_of(sequence / "gt/gt.txt"))
    shutil.copyfile(sequence / "seqinfo.ini", folder / "seqinfo.ini")
    return folder


def offset(index: int, cut: int, seed: int) -> tuple[int, int]:
    """Where the image lies in a frame of the copy, counted from 0. Even numbers keep the chroma in place."""
    shake = random.Random((seed << 32) + index)
    across = MARGIN + shake.uniform(-SHAKE, SHAKE) + PAN * math.sin(index / 25) + (JUMP if index >= cut else -JUMP)
    down = MARGIN + shake.uniform(-SHAKE, SHAKE) + PAN * math.sin(index / 40)
    return 2 * round(across / 2), 2 * round(down / 2)


def by_frame(values: list[int], first: int = 0) -> str:
    """An expression of ffmpeg for the value of frame n. It is a balanced tree, as ffmpeg limits the depth."""
    if len(values) == 1:
        return str(values[0])
    half = len(values) // 2
    return f"if(lt(n,{first + half}),{by_frame(values[:half], first)},{by_frame(values[half:], first + half)})"


def write_shaken(sequence: Path, video: Path, frame_count: int, seed: int, folder: Path) -> Take:
    offsets = [offset(index, frame_count // 2, seed) for index in range(frame_count)]
    for name in ("det/det.txt", "gt/gt.txt"):
        rows = [row for row in rows_of(sequence / name) if int(row[0]) <= frame_count]
        for row in rows:
            across, down = offsets[int(row[0]) - 1]
            row[2] = str(float(row[2]) + across)
            row[3] = str(float(row[3]) + down)
        write_rows(folder / name, rows)
    settings = (sequence / "seqinfo.ini").read_text().splitlines(keepends=True)
    (folder / "seqinfo.ini").write_text("".join(line for line in settings if not line.startswith(("imWidth", "imHeight"))))
    room = 2 * MARGIN
    left = by_frame([room - across for across, _ in offsets])
    top = by_frame([room - down for _, down in offsets])
    filters = f"pad=iw+{2 * room}:ih+{2 * room}:{room}:{room},crop=iw-{room}:ih-{room}:'{left}':'{top}'"
    return Take(folder, encode(video, frame_count, filters, folder / "shaken.mp4"))


def encode(video: Path, frame_count: int, filters: str, copy: Path) -> Path:
    subprocess.run(["ffmpeg", "-v", "error", "-i", video, "-frames:v", str(frame_count), "-vf", filters, "-preset", "superfast", copy],
                   check=True)
    return copy


def run(*command: str | Path) -> float:
    """Returns the processor's seconds, ffmpeg's included: the time on one core."""
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return spent() - before


def spread_of(values: list[float]) -> str:
    return f"{statistics.mean(values):.1f} ± {statistics.stdev(values):.1f}"


def main(aplift: str, sequence: Path, video: Path, scratch: Path) -> None:
    frame_count = max(int(row[0]) for row in rows_of(sequence / "det/det.txt"))
    result = scratch / "result.txt"

    def measure(take: Take, uses_video: bool) -> tuple[float, dict[str, float]]:
        options: list[str | Path] = ["--video", take.video] if uses_video else []
        seconds = run(aplift, "track", take.sequence, "-q", "-o", result, *options)
        run(aplift, "eval", take.sequence, result, "--report", scratch / "scores.json")
        return seconds, json.loads((scratch / "scores.json").read_text())

    def track(title: str, takes: list[Take], uses_video: bool) -> None:
        varied = [measure(take, uses_video)[1] for take in takes[1:]]
        seconds, scores = measure(takes[0], uses_video)
        given = [f"{scores[name]:.1f}" for name in SCORES]
        spreads = [spread_of([copy[name] for copy in varied]) for name in SCORES[1:]]
        print("|", " | ".join([title, *given, *spreads, f"{frame_count / seconds:.0f}"]), "|", flush=True)

    def draw(title: str, clip: Path) -> None:
        seconds = run(aplift, "draw", clip, result, "-q", "-o", scratch / "drawn.mp4")
        print(f"| {title} | | | | | | {frame_count / seconds:.0f} |", flush=True)

    print("| Run | HOTA | IDF1 | MOTA | IDF1, varied | MOTA, varied | Frames a second |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    sequences = [sequence, *(write_varied(sequence, seed, scratch / f"varied-{seed}") for seed in range(COPIES))]
    steady = [Take(folder, video) for folder in sequences]
    track("Boxes alone", steady, uses_video=False)
    track("`--video`", steady, uses_video=True)
    draw("`draw`", encode(video, frame_count, "null", scratch / "clip.mp4"))
    shaken = [write_shaken(folder, video, frame_count, seed, scratch / f"shaken-{seed}") for seed, folder in enumerate(sequences)]
    track("Shaken, boxes alone", shaken, uses_video=False)
    track("Shaken, `--video`", shaken, uses_video=True)


if __name__ == "__main__":
    if len(sys.argv) != 4 or shutil.which("ffmpeg") is None:
        sys.exit(f"{__doc__}It needs ffmpeg.")
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), Path(temporary))

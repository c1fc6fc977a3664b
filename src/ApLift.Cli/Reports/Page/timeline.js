// The tracks over time: a bar for each, in the first lane that has room.
import { MARGIN, chart, element, frameAxis, shown } from "./canvas.js";

const colourOf = index => `oklch(${index % 2 ? 80 : 70}% 0.15 ${(index * 137.508 + 250) % 360})`;

function decode(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Type(bytes.buffer);
}

function unpackTracks(run) {
  const allFrames = decode(run.frames, Int32Array);
  const allBoxes = decode(run.boxes, Uint16Array);
  const filledBits = decode(run.filled, Uint8Array);
  let end = 0;
  return run.tracks.map(([id, count, className], index) => {
    const start = end;
    end += count;
    const frames = allFrames.subarray(start, end);
    return {
      id,
      label: className === null ? `${id}` : `${id} ${className}`,
      colour: colourOf(index),
      frames,
      first: frames[0],
      last: frames.at(-1),
      boxes: allBoxes.subarray(4 * start),
      isFilled: i => (filledBits[(start + i) >> 3] >> ((start + i) & 7) & 1) === 1,
    };
  });
}

export function layOutTracks() {
  const laneEnds = [];
  shown.tracks = unpackTracks(shown.run).sort((a, b) => a.first - b.first);
  for (const track of shown.tracks) {
    const vacant = laneEnds.findIndex(end => end + 1 < track.first);
    track.lane = vacant < 0 ? laneEnds.length : vacant;
    laneEnds[track.lane] = track.last;
  }
  shown.laneCount = Math.max(1, laneEnds.length);
}

export function drawTimeline() {
  element("timeline").parentElement.style.height = `${Math.min(520, Math.max(70, 30 + 12 * shown.laneCount))}px`;
  const { pen, x, y } = chart("timeline", frameAxis(), { range: [shown.laneCount, 0], ticks: [] });
  const thickness = Math.max(1, 0.7 * (y(1) - y(0)));
  const bar = (lane, first, last) => pen.fillRect(x(first - 0.5), y(lane), Math.max(1, x(last + 1) - x(first)), thickness);
  for (const { lane, frames, colour, first, last, isFilled } of shown.tracks) {
    if (last < shown.view[0] || first > shown.view[1]) continue;
    Object.assign(pen, { fillStyle: colour, globalAlpha: 0.3 });
    bar(lane, first, last);
    pen.globalAlpha = 1;
    let from = 0;
    for (let to = 0; to < frames.length; to++) {
      if (frames[to + 1] === frames[to] + 1 && isFilled(to + 1) === isFilled(to)) continue;
      if (!isFilled(to)) bar(lane, frames[from], frames[to]);
      from = to + 1;
    }
  }
}

export const pixelsPerFrame = () => (element("timeline").clientWidth - MARGIN.left - MARGIN.right) / (shown.view[1] - shown.view[0]);

export function frameAt(event) {
  const [first, last] = shown.view;
  return Math.min(last, Math.max(first, first + (event.offsetX - MARGIN.left) / pixelsPerFrame()));
}

export function markFrames(from, to) {
  const [first, last] = shown.view;
  const pitch = pixelsPerFrame();
  element("cursor").hidden = to < first || from > last;
  Object.assign(element("cursor").style, { left: `${MARGIN.left + (from - first) * pitch}px`, width: `${(to - from) * pitch}px` });
}

export function describeTrackAt(event) {
  const frame = Math.round(frameAt(event));
  const height = element("timeline").clientHeight - MARGIN.top - MARGIN.bottom;
  const lane = Math.floor((event.offsetY - MARGIN.top) / height * shown.laneCount);
  const track = shown.tracks.find(other => other.lane === lane && other.first <= frame && frame <= other.last);
  element("pointed").textContent = track
    ? `track ${track.label}: frames ${track.first} to ${track.last}, seen in ${track.frames.length} of them`
    : "";
}

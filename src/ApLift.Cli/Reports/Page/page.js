// Draws the report from the runs that HtmlReport.cs embeds. Text from the data is only ever set as textContent.
const MARGIN = { left: 64, right: 12, top: 8, bottom: 22 };
const TRAIL_SECONDS = 2;
const SCENE_UNITS = 65535;

const element = id => document.getElementById(id);
const theme = name => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const colourOf = track => `oklch(${track % 2 ? 76 : 66}% 0.14 ${(track * 137.508 + 250) % 360})`;
const short = value => Number(value.toPrecision(9)).toString();
const extent = values => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

const runs = JSON.parse(element("runs").textContent);
let run, tracks, view, playing;

function decode(base64, Type) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Type(bytes.buffer);
}

/** The tracks by their first frame, each in the first lane that is free. */
function layOutTracks() {
  const frames = decode(run.frames, Int32Array), boxes = decode(run.boxes, Uint16Array), laneEnds = [];
  let start = 0;
  const all = run.tracks.map(([id, count], index) => {
    start += count;
    const own = frames.subarray(start - count, start);
    return { id, colour: colourOf(index), frames: own, boxes: boxes.subarray(4 * (start - count)), first: own[0], last: own.at(-1) };
  });
  for (const track of all.sort((a, b) => a.first - b.first)) {
    const free = laneEnds.findIndex(end => end + 1 < track.first);
    track.lane = free < 0 ? laneEnds.length : free;
    laneEnds[track.lane] = track.last;
  }
  return Object.assign(all, { lanes: Math.max(1, laneEnds.length) });
}

/** Clears a canvas, and scales it to the screen's pixels. */
function surface(id) {
  const canvas = element(id), { clientWidth: width, clientHeight: height } = canvas, pen = canvas.getContext("2d");
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "11px system-ui, sans-serif", lineJoin: "round", textBaseline: "middle" });
  return { pen, width, height };
}

function ticks([low, high], count, leastStep = 0) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(leastStep, power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999));
  return Array.from({ length: count + 1 }, (_, i) => (Math.ceil(low / step) + i) * step).filter(value => value <= high);
}

/** Draws the grid and the labels, and returns the maps from data to pixels. An axis is { range, ticks, label }. */
function chart(id, across, up) {
  const { pen, width, height } = surface(id), right = width - MARGIN.right, bottom = height - MARGIN.bottom;
  const scale = ([low, high], from, to) => value => from + (value - low) / (high - low) * (to - from);
  const x = scale(across.range, MARGIN.left, right), y = scale(up.range, bottom, MARGIN.top);
  pen.fillStyle = theme("rule");
  for (const value of across.ticks) pen.fillRect(Math.round(x(value)), MARGIN.top, 1, bottom - MARGIN.top);
  for (const value of up.ticks) pen.fillRect(MARGIN.left, Math.round(y(value)), right - MARGIN.left, 1);
  Object.assign(pen, { fillStyle: theme("faint"), textAlign: "center" });
  for (const value of across.ticks) pen.fillText(across.label(value), x(value), bottom + 13);
  pen.textAlign = "right";
  for (const value of up.ticks) pen.fillText(up.label(value), MARGIN.left - 8, y(value), MARGIN.left - 8);
  pen.rect(MARGIN.left, 0, right - MARGIN.left, bottom + 1);
  pen.clip();
  return { pen, x, y };
}

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function drawLine({ pen, x, y }, points, colour) {
  trace(pen, points.map(([time, value]) => [x(time), y(value)]));
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 2 }).stroke();
  if (points.length === 0) return;
  pen.beginPath();
  pen.arc(x(points.at(-1)[0]), y(points.at(-1)[1]), 3.5, 0, 2 * Math.PI);
  pen.fill();
}

function drawConvergence() {
  const series = column => run.history.filter(row => row[column] !== null).map(row => [row[0], row[column]]);
  const [objectives, bounds, gaps] = [series(1), series(2), series(3)];
  const [began, ended] = extent(run.history.map(row => row[0])), margin = Math.max(0.005, (ended - began) / 30);
  const seconds = [Math.max(0, began - margin), ended + margin];
  const time = { range: seconds, ticks: ticks(seconds, 6), label: value => `${short(value)} s` };

  const [low, high] = extent([...objectives, ...bounds].map(point => point[1]));
  const room = (high - low || Math.abs(high) || 1) / 12, range = [low - room, high + room];
  const plot = chart("values", time, { range, ticks: ticks(range, 5), label: short });
  const both = run.history.filter(row => row[1] !== null && row[2] !== null);
  const edge = column => both.map(row => [plot.x(row[0]), plot.y(row[column])]);
  trace(plot.pen, [...edge(1), ...edge(2).reverse()]);
  Object.assign(plot.pen, { fillStyle: theme("gap"), globalAlpha: 0.15 }).fill();
  plot.pen.globalAlpha = 1;
  drawLine(plot, bounds, theme("bound"));
  drawLine(plot, objectives, theme("objective"));

  // A gap of one part in a million counts as closed, and is the floor of the scale.
  const powers = gaps.map(([at, gap]) => [at, Math.log10(Math.max(gap, 1e-6))]);
  const [least, most] = powers.length > 0 ? extent(powers.map(point => point[1])) : [-2, -1];
  const decades = [Math.floor(least) - 0.1, Math.floor(most) + 1];
  const axis = { range: decades, ticks: ticks(decades, 5, 1), label: power => `${short(100 * 10 ** power)}%` };
  drawLine(chart("gaps", time, axis), powers, theme("gap"));
}

const frameAxis = () => ({ range: view, ticks: ticks(view, 12, 1), label: short });

function drawShares() {
  const range = [0, 1.05 * Math.max(0, extent(run.gapByFrame.map(row => row[1]))[1]) || 1];
  const { pen, x, y } = chart("shares", frameAxis(), { range, ticks: ticks(range, 3), label: short });
  const width = x(1) - x(0);
  pen.fillStyle = theme("gap");
  for (const [frame, gap] of run.gapByFrame) {
    if (gap > 0) pen.fillRect(x(frame - 0.5), y(gap), Math.max(1, width > 4 ? width - 1 : width), y(0) - y(gap));
  }
}

function drawTimeline() {
  element("timeline").parentElement.style.height = `${Math.min(520, Math.max(70, 30 + 12 * tracks.lanes))}px`;
  const { pen, x, y } = chart("timeline", frameAxis(), { range: [tracks.lanes, 0], ticks: [] });
  const pitch = y(1) - y(0), thickness = Math.max(1, 0.7 * pitch);
  const bar = (lane, first, last) => pen.fillRect(x(first - 0.5), y(lane), Math.max(1, x(last + 1) - x(first)), thickness);
  for (const { lane, frames, colour, first, last } of tracks) {
    if (last < view[0] || first > view[1]) continue;
    Object.assign(pen, { fillStyle: colour, globalAlpha: 0.3 });
    bar(lane, first, last);
    pen.globalAlpha = 1;
    for (let from = 0, to = 0; to < frames.length; to++) {
      if (frames[to + 1] === frames[to] + 1) continue;
      bar(lane, frames[from], frames[to]);
      from = to + 1;
    }
  }
}

const pixelsPerFrame = () => (element("timeline").clientWidth - MARGIN.left - MARGIN.right) / (view[1] - view[0]);
const frameAt = event => Math.min(view[1], Math.max(view[0], view[0] + (event.offsetX - MARGIN.left) / pixelsPerFrame()));

function markFrames(from, to) {
  const cursor = element("cursor"), pitch = pixelsPerFrame();
  cursor.hidden = to < view[0] || from > view[1];
  Object.assign(cursor.style, { left: `${MARGIN.left + (from - view[0]) * pitch}px`, width: `${(to - from) * pitch}px` });
}

function drawScene() {
  element("cursor").hidden = true;
  if (element("player").hidden) return;
  const { pen, width, height } = surface("scene"), frame = element("slider").valueAsNumber;
  const zoom = 0.96 * Math.min(width / run.scene.width, height / run.scene.height) / SCENE_UNITS;
  const [left, top] = [(width - zoom * run.scene.width * SCENE_UNITS) / 2, (height - zoom * run.scene.height * SCENE_UNITS) / 2];
  let shown = 0;
  for (const { id, frames, boxes, colour, first, last } of tracks) {
    const now = first <= frame && frame <= last ? frames.indexOf(frame) : -1;
    if (now < 0) continue;
    const boxAt = i => [left + zoom * boxes[4 * i], top + zoom * boxes[4 * i + 1], zoom * boxes[4 * i + 2], zoom * boxes[4 * i + 3]];
    const trail = [], [x, y, w, h] = boxAt(now);
    for (let i = now; i >= 0 && frame - frames[i] <= TRAIL_SECONDS * run.scene.rate; i--) trail.push(boxAt(i));
    trace(pen, trail.map(box => [box[0] + box[2] / 2, box[1] + box[3]]));
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5, globalAlpha: 0.6 }).stroke();
    Object.assign(pen, { globalAlpha: 0.14 }).fillRect(x, y, w, h);
    Object.assign(pen, { globalAlpha: 1 }).strokeRect(x, y, w, h);
    if (h > 24) pen.fillText(id, x, y - 7);
    shown++;
  }
  element("position").textContent = `frame ${frame}, ${shown} ${shown === 1 ? "box" : "boxes"}`;
  markFrames(frame, frame);
}

function seek(frame) {
  element("slider").value = Math.round(frame);
  drawScene();
}

function setPlaying(isOn) {
  clearInterval(playing);
  const slider = element("slider"), step = () => seek(slider.value === slider.max ? run.firstFrame : slider.valueAsNumber + 1);
  playing = isOn ? setInterval(step, 1000 / run.scene.rate) : null;
  element("play").textContent = isOn ? "Pause" : "Play";
}

function draw() {
  drawConvergence();
  drawShares();
  drawTimeline();
  drawScene();
}

function zoomTo(first, last) {
  view = [Math.round(first) - 0.5, Math.round(last) + 0.5];
  draw();
}

function show(index) {
  run = runs[index];
  tracks = layOutTracks();
  document.title = `${run.name} - ApLift report`;
  for (const key of ["name", "status", "verdict", "doubt"]) element(key).textContent = run[key];
  const text = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  element("figures").replaceChildren(...Object.entries(run.figures).map(([label, value]) => {
    const figure = document.createElement("div");
    figure.append(text("dt", label), text("dd", value));
    return figure;
  }));
  element("player").hidden = !run.scene;
  element("shares").parentElement.hidden = run.gapByFrame.length === 0;
  Object.assign(element("slider"), { min: run.firstFrame, max: run.lastFrame, value: Math.round((run.firstFrame + run.lastFrame) / 2) });
  setPlaying(false);
  zoomTo(run.firstFrame, run.lastFrame);
}

function describeTrackAt(event) {
  const canvas = element("timeline"), frame = Math.round(frameAt(event));
  const lane = Math.floor((event.offsetY - MARGIN.top) / (canvas.clientHeight - MARGIN.top - MARGIN.bottom) * tracks.lanes);
  const track = tracks.find(other => other.lane === lane && other.first <= frame && frame <= other.last);
  element("pointed").textContent = track ? `track ${track.id}: frames ${track.first} to ${track.last}, seen in ${track.frames.length}` : "";
}

/** A drag zooms in, and a click moves the player. */
function listenForDrags(canvas) {
  let pressedAt = null;
  const range = event => extent([pressedAt, frameAt(event)]);
  canvas.addEventListener("pointerdown", event => {
    pressedAt = frameAt(event);
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", event => pressedAt !== null && markFrames(...range(event)));
  canvas.addEventListener("pointerup", event => {
    if (pressedAt === null) return;
    const [from, to] = range(event);
    pressedAt = null;
    if ((to - from) * pixelsPerFrame() > 8) zoomTo(from, to);
    seek(from);
  });
  canvas.addEventListener("dblclick", () => zoomTo(run.firstFrame, run.lastFrame));
}

listenForDrags(element("shares"));
listenForDrags(element("timeline"));
element("timeline").addEventListener("pointermove", describeTrackAt);
element("slider").addEventListener("input", drawScene);
element("play").addEventListener("click", () => setPlaying(playing === null));
element("sequence").addEventListener("change", event => show(event.target.selectedIndex));
element("sequence").append(...runs.map(other => new Option(other.name)));
element("sequence").hidden = runs.length < 2;
addEventListener("resize", draw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
show(0);

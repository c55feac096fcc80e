// The mesh. Axes beyond the second lay its slices out in a grid.
const slices = run.side ** (run.places[0].length - 2), across = Math.ceil(Math.sqrt(slices));
const gutter = slices > 1 ? Math.ceil((run.side * across) / 8) / 2 : 0;
const spots = run.places.map((place) => {
  const [x, y, ...further] = place.map((along) => along / run.stride);
  const slice = further.reduceRight((sum, along) => sum * run.side + along, 0);
  return [x + (slice % across) * (run.side + gutter), gutter + y + Math.floor(slice / across) * (run.side + gutter)];
});
const centres = spots.map((spot) => spot.map((along) => along + 0.5));
const peAt = new Map(spots.map((spot, pe) => [`${spot}`, pe]));
const extent = (some) => [0, 1].map((axis) => Math.max(...some.map((spot) => spot[axis])) + 1);
const [fullWidth, fullHeight] = extent(spots);
const MAX_WITH_TEXT = 18, MAX_WITH_TITLES = 9, TITLE = 0.36;
// The strip of a cell that names its edge, by the edge's fate: its colour, and that of its text.
const STRIPS = { [DEAD]: ["#f4f4f4", "#888"], [LIVE]: ["#dcdcdc", "#000"], [KEPT]: ["#0072b2", "#fff"], [FOREST]: ["#333", "#fff"], [NEW]: [ACCENT, "#fff"] };
// Cells are wider than high where that makes their text larger.
let width = fullWidth, stretch = 1;
const stretched = ([x, y]) => [x * stretch, y];

// While only the block at the front works, the view closes in on it.
function zoom(front) {
  const [x, y] = front ? extent(spots.filter((_, pe) => front[pe])) : [fullWidth, fullHeight];
  width = Math.min(fullWidth, Math.max(4, x, (y * fullWidth) / fullHeight));
  const height = (width * fullHeight) / fullWidth;
  const margin = width / 36, room = $("mesh").getBoundingClientRect();
  stretch = Math.min(1.5, Math.max(1, (room.width * height) / (room.height * width)));
  $("mesh").setAttribute("viewBox", `${-margin} ${-margin} ${stretch * width + 1.4 * margin} ${height + 1.4 * margin}`);
  return ([left, top]) => left < width && top < height;
}

function drawMesh(frame, columns, selected, select) {
  $("mesh").replaceChildren();
  const inView = zoom(frame.front), pes = [...spots.keys()].filter((pe) => inView(spots[pe]));
  const transform = `scale(${stretch} 1)`;
  const [below, lines, above] = [{ transform }, { transform, class: "over" }, { class: "over" }].map((kind) => add($("mesh"), "g", kind));
  if (frame.has_curve && slices === 1) {
    const order = pes.filter((pe) => frame.front?.[pe] !== false).sort((a, b) => run.curve[a] - run.curve[b]);
    add(lines, "path", { d: `M${order.map((pe) => centres[pe]).join("L")}`, opacity: 0.45, ...stroke(CURVE, 0.04) });
  }
  const isBeside = columns.length === 2 && !frame.bare && columns.every(({ text }) => text.every((each) => each.length <= 3));
  for (const pe of pes) {
    const cell = add(below, "g", { class: "cell" }), [x, y] = spots[pe];
    cell.onclick = () => select(pe);
    const isIdle = frame.front?.[pe] === false;
    add(cell, "rect", { x: x + 0.03, y: y + 0.03, width: 0.94, height: 0.94, fill: isIdle ? "#fcfcfc" : "#f4f4f4" });
    const hasEdge = run.vertices && !frame.bare;
    if (isIdle || (hasEdge && frame.holds[pe] === NO_EDGE)) continue;
    const top = hasEdge ? drawStrip(cell, above, frame, pe) : 0;
    drawValues(cell, above, [x + 0.03, y + 0.03 + top, 0.94, 0.94 - top], columns, pe, isBeside && width <= MAX_WITH_TITLES);
  }
  if (slices > 1) labelSlices(above);
  for (const pe of frame.rings ?? []) {
    add(lines, "circle", { cx: centres[pe][0], cy: centres[pe][1], r: 0.52, ...stroke("#000", 0.06) });
  }
  add(lines, "path", { d: walls(frame.block, pes), ...stroke("#000", Math.max(0.06, width / 200)) });
  for (const block of frame.numbered ?? []) {
    const [x, y] = spots[run.z.indexOf((block - 1) << frame.block)] ?? [];
    if (x !== undefined) addBadge(above, stretched([x - width / 200, y]), width / 46, block);
  }
  if (selected !== null) {
    const [x, y] = spots[selected];
    add(lines, "rect", { id: "cursor", x, y, width: 1, height: 1, ...stroke(CURSOR, Math.max(0.05, width / 170)) });
  }
}

// Gives its height.
function drawStrip(cell, above, frame, pe) {
  const [x, y] = spots[pe], [fill, ink] = STRIPS[frame.dots[pe]], height = width <= MAX_WITH_TITLES ? TITLE : 0.18;
  add(cell, "rect", { x: x + 0.03, y: y + 0.03, width: 0.94, height, fill });
  const ends = run.edges[frame.holds[pe]]?.slice(0, 2).map((vertex) => shortened(run.vertices[vertex][0], 4)) ?? [];
  const title = [frame.ranks[pe] < 0 ? "" : `#${frame.ranks[pe]}`, ends.join("–")].join(" ").trim();
  if (height === TITLE) addText(above, stretched([x + 0.5, y + 0.03 + TITLE / 2]), Math.min(0.26 * stretch, 0.33, (1.5 * stretch) / (title.length + 0.3)), title, { fill: ink });
  return height;
}

// A band for each column, one above the other or side by side.
function drawValues(cell, above, [left, top, across, down], columns, pe, isBeside) {
  const [wide, high] = isBeside ? [across / columns.length, down] : [across, down / columns.length];
  columns.forEach((column, place) => {
    const [x, y] = isBeside ? [left + place * wide, top] : [left, top + place * high];
    const level = column.ramp?.[pe], isPale = column.pale?.[pe], text = shortened(column.text[pe], width <= 8 ? 11 : 9);
    if (!text) return;
    add(cell, "rect", { x, y, width: wide, height: high, fill: column.tint ? nameColour(column.tint[pe]) : rampColour(level), opacity: isPale ? 0.2 : 1 });
    const size = Math.min(0.34 * stretch, 0.8 * high, (1.5 * wide * stretch) / (text.length + 0.2));
    if (width <= MAX_WITH_TEXT) addText(above, stretched([x + wide / 2, y + high / 2]), size, text, { class: "value", fill: isPale ? "#666" : level > 60 ? "#fff" : "#000" });
  });
}

function labelSlices(above) {
  run.places.forEach(([x, y, ...further], pe) => {
    const text = further.length > 1 ? `(x, y, ${further.join(", ")})` : `z = ${further}`;
    const place = [spots[pe][0] + run.side / 2, spots[pe][1] - gutter / 2];
    if (!x && !y) addText(above, stretched(place), Math.min(0.75 * gutter, (1.8 * run.side) / text.length), text, { class: "slice" });
  });
}

function walls(bits, pes) {
  const parted = (pe, x, y) => peAt.has(`${x},${y}`) && run.z[pe] >> bits !== run.z[peAt.get(`${x},${y}`)] >> bits;
  const around = (pe, [x, y]) => (parted(pe, x - 1, y) ? `M${x} ${y}v1` : "") + (parted(pe, x, y - 1) ? `M${x} ${y}h1` : "");
  return bits ? pes.map((pe) => around(pe, spots[pe])).join("") : "";
}

// Also across the gap between two slices.
function neighbour(pe, [dx, dy]) {
  const [x, y] = spots[pe], leap = 1 + gutter;
  return peAt.get(`${x + dx},${y + dy}`) ?? peAt.get(`${x + leap * dx},${y + leap * dy}`) ?? pe;
}

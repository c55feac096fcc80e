// The mesh. Axes beyond the second lay its slices out in a grid.
const slices = run.side ** (run.places[0].length - 2), across = Math.ceil(Math.sqrt(slices));
const spots = run.places.map((place) => {
  const [x, y, ...further] = place.map((along) => along / run.stride);
  const slice = further.reduceRight((sum, along) => sum * run.side + along, 0);
  return [x + (slice % across) * (run.side + 0.5), y + Math.floor(slice / across) * (run.side + 0.5)];
});
const centres = spots.map((spot) => spot.map((along) => along + 0.5));
const peAt = new Map(spots.map((spot, pe) => [`${spot}`, pe]));
const extent = (some) => [0, 1].map((axis) => Math.max(...some.map((spot) => spot[axis])) + 1);
const [fullWidth, fullHeight] = extent(spots);
let width = fullWidth, hasRoomForText = false;

// While only the block at the front works, the view closes in on it.
function zoom(front) {
  const [x, y] = front ? extent(spots.filter((_, pe) => front[pe])) : [fullWidth, fullHeight];
  width = Math.min(fullWidth, Math.max(4, x, (y * fullWidth) / fullHeight));
  hasRoomForText = width <= 18;
  $("mesh").setAttribute("viewBox", `-.1 -.1 ${width + 0.2} ${(width * fullHeight) / fullWidth + 0.2}`);
}

function drawMesh(frame, columns, selected, select) {
  $("mesh").replaceChildren();
  zoom(frame.front);
  const [below, above] = [add($("mesh"), "g"), add($("mesh"), "g", { class: "over" })];
  if (run.vertices && slices === 1) {
    const order = [...spots.keys()].sort((a, b) => run.curve[a] - run.curve[b]);
    add(above, "path", { d: `M${order.map((pe) => centres[pe]).join("L")}`, opacity: 0.5, ...stroke("#fff", 0.04) });
  }
  spots.forEach(([x, y], pe) => {
    const cell = add(below, "g", { class: "cell" });
    cell.onclick = () => select(pe);
    const isEmpty = frame.front?.[pe] === false || (frame.holds?.[pe] === NO_EDGE && !frame.bare);
    drawCell(cell, above, [x, y], isEmpty ? [] : columns, pe, frame.pale?.[pe]);
    const fate = isEmpty || frame.bare ? DEAD : frame.dots?.[pe];
    const fill = { [KEPT]: "#fff", [FOREST]: "#000", [NEW]: ACCENT }[fate];
    const [cx, cy, r] = hasRoomForText ? [x + 0.85, y + 0.5, 0.1] : [x + 0.5, y + 0.5, 0.2];
    if (fill) add(above, "circle", { cx, cy, r, ...stroke("#000", 0.025), fill });
  });
  for (const pe of frame.rings ?? []) {
    add(above, "circle", { cx: centres[pe][0], cy: centres[pe][1], r: 0.42, ...stroke("#000", 0.05) });
  }
  const arrows = (frame.pointers ?? []).map((to, pe) => (to < 0 ? "" : arrow(centres[pe], centres[to], 0.2, 0.35)));
  const crowd = arrows.filter(Boolean).length;
  add(above, "path", { d: arrows.join(""), opacity: crowd > 40 ? 0.22 : 0.7, ...stroke("#000", 0.03) });
  add(above, "path", { d: walls(frame.block), ...stroke("#000", Math.max(0.06, width / 200)) });
  const [x, y] = spots[selected];
  add(above, "rect", { id: "cursor", x, y, width: 1, height: 1, ...stroke(CURSOR, Math.max(0.05, width / 170)) });
}

// A band for each column.
function drawCell(cell, above, [x, y], columns, pe, isPale) {
  const band = 0.94 / (columns.length || 1);
  add(cell, "rect", { x: x + 0.03, y: y + 0.03, width: 0.94, height: 0.94, fill: "#ebebeb" });
  columns.forEach((column, place) => {
    const top = y + 0.03 + place * band, level = column.ramp?.[pe];
    const fill = column.tint ? nameColour(column.tint[pe]) : rampColour(level);
    add(cell, "rect", { x: x + 0.03, y: top, width: 0.94, height: band, fill, opacity: isPale ? 0.25 : 1 });
    if (!hasRoomForText) return;
    const text = shortened(column.text[pe], width <= 8 ? 11 : 9);
    const size = Math.min(0.34, 1.4 / (text.length + 0.5));
    addText(above, [x + 0.48, top + band / 2], size, text, { fill: isPale ? "#666" : level > 60 ? "#fff" : "#000" });
  });
}

function walls(bits) {
  const parted = (pe, x, y) => peAt.has(`${x},${y}`) && run.z[pe] >> bits !== run.z[peAt.get(`${x},${y}`)] >> bits;
  const around = ([x, y], pe) => (parted(pe, x - 1, y) ? `M${x} ${y}v1` : "") + (parted(pe, x, y - 1) ? `M${x} ${y}h1` : "");
  return bits ? spots.map(around).join("") : "";
}

// Also across the gap between two slices.
function neighbour(pe, [dx, dy]) {
  const [x, y] = spots[pe];
  return peAt.get(`${x + dx},${y + dy}`) ?? peAt.get(`${x + 1.5 * dx},${y + 1.5 * dy}`) ?? pe;
}

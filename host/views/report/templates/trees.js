// Trees of pointers, with their roots on top. A node keeps its place while its pointer moves.
const NODE = 0.36, LEVEL = 1.25, TALL = 5 * LEVEL;

function drawTrees(trees) {
  const svg = $("contracted"), { width, height } = svg.getBoundingClientRect();
  const { places, size } = placeTrees(trees, width / height);
  svg.replaceChildren();
  const spare = size.map((along, axis) => Math.max(0, [7, 3.2][axis] - along) / 2 + 0.1);
  svg.setAttribute("viewBox", [-0.5 - spare[0], -0.5 - spare[1], size[0] + 2 * spare[0], size[1] + 2 * spare[1]].join(" "));
  for (const [u, v] of trees.lines) add(svg, "line", { ...between(places[u], places[v]), ...stroke("#d4d4d4", 0.17) });
  const pointer = (node, to) => arrow(places[node], places[to], 0.2, NODE + 0.02, to === trees.parents[node] ? 0 : clearestBow(places, node, to));
  const moved = add(svg, "g");
  trees.pointers.forEach((to, node) => {
    const was = trees.before[node], hasMoved = was !== to;
    if (hasMoved && was >= 0 && was !== node) add(svg, "path", { d: pointer(node, was), ...stroke("#777", 0.03), "stroke-dasharray": ".06 .06" });
    if (to >= 0 && to !== node) add(hasMoved ? moved : svg, "path", { class: "pointer", d: pointer(node, to), ...stroke(hasMoved ? ACCENT : "#000", hasMoved ? 0.08 : 0.045) });
  });
  places.forEach(([cx, cy], node) => {
    const outline = stroke("#000", trees.pointers[node] === node ? 0.08 : 0.02), name = shortened(trees.names[node], 9);
    if (trees.tints[node] < 0) add(svg, "rect", { x: cx - 0.45, y: cy - NODE, width: 0.9, height: 2 * NODE, ...outline, fill: "#fff" });
    else add(svg, "circle", { cx, cy, r: NODE, ...outline, fill: nameColour(trees.tints[node]) });
    addText(svg, [cx, cy], Math.min(0.42, 1.1 / (name.length + 0.5)), name);
  });
  svg.append(moved); // above the nodes, so that it does not seem to end at one that it passes
  const caption = trees.lines.length
    ? "Roots have a heavy rim. Grey bars are forest edges."
    : "Each vertex stands for the edge that it selected. A box is a root.";
  return trees.note ? `${caption} ${trees.note}.` : caption;
}

// Of an arrow's possible bows, the slightest that passes the other nodes, or else the one that comes least close.
function clearestBow(places, from, to) {
  const [[x1, y1], [x2, y2]] = [places[from], places[to]], others = places.filter((_, node) => node !== from && node !== to);
  const clearance = (bow) => Math.min(NODE + 0.1, ...[0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8].flatMap((t) => {
    const side = 2 * t * (1 - t) * bow, [x, y] = [x1 + t * (x2 - x1) + side * (y2 - y1), y1 + t * (y2 - y1) - side * (x2 - x1)];
    return y < -0.55 ? 0 : others.map((place) => Math.hypot(x - place[0], y - place[1]));
  }));
  return [0.1, 0.2, 0.3, 0.45, 0.6, 0.75].flatMap((bow) => [bow, -bow]).reduce((best, bow) => (clearance(bow) > clearance(best) ? bow : best));
}

// Trees that a line joins stand side by side, as far as they can.
function alongLines(roots, parents, lines) {
  const rootOf = (node) => (parents[node] === node ? node : rootOf(parents[node]));
  const joined = (root) => lines.map((line) => line.map(rootOf)).filter((ends) => ends.includes(root)).flat().filter((end) => end !== root);
  const order = new Set(), visit = (root) => order.has(root) || (order.add(root), joined(root).forEach(visit));
  roots.toSorted((a, b) => joined(a).length - joined(b).length).forEach(visit);
  return [...order];
}

// In as many rows as make the nodes largest. A tall tree may lie on its side.
function placeTrees({ parents, lines }, aspect) {
  const children = Map.groupBy(parents.keys(), (node) => (parents[node] === node ? "roots" : parents[node]));
  const step = lines.length ? 1.7 : 1;
  const shapes = alongLines(children.get("roots"), parents, lines).map((root) => {
    const spots = new Map();
    let leaves = 0;
    const place = (node, depth) => {
      const below = (children.get(node) ?? []).map((child) => place(child, depth + 1));
      spots.set(node, [below.length ? (below[0] + below.at(-1)) / 2 : step * leaves++, LEVEL * depth]);
      return spots.get(node)[0];
    };
    place(root, 0);
    return { spots, width: step * leaves + 0.45, height: Math.max(...[...spots.values()].map(([, y]) => y)) + 1.1 };
  });
  const packed = (limit) => {
    const places = [];
    let [x, y, right, bottom] = [0, 0, 0, 0];
    for (const { spots, width, height } of shapes) {
      if (x && x + width > limit) [x, y] = [0, bottom];
      for (const [node, spot] of spots) places[node] = [x + spot[0], y + spot[1]];
      [x, right, bottom] = [x + width, Math.max(right, x + width - step + 0.55), Math.max(bottom, y + height)];
    }
    return { places, size: [right, bottom - 0.1] };
  };
  const needs = ({ size }) => Math.max(size[0] / aspect, size[1]);
  const upright = parents.map((_, n) => packed(2 * (parents.length - n))).reduce((one, other) => (needs(other) < needs(one) ? other : one));
  const row = packed(Infinity), turned = { places: row.places.map((place) => place.toReversed()), size: row.size.toReversed() };
  return row.size[1] > TALL && needs(turned) < needs(upright) ? turned : upright;
}

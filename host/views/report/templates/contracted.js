// The graph with each supervertex as one node: once, or once for each block.
const MAX_FANNED = 80, MAX_WEIGHED = 12;

function drawContracted(frame) {
  const svg = $("contracted"), members = Map.groupBy(points.keys(), (vertex) => frame.groups[vertex]);
  svg.replaceChildren();
  if (members.size === points.length) return "The supervertices will appear here.";
  const blocks = frame.numbered.length ? frame.numbered : [1];
  // Each is an ellipse, as wide as its share of the picture allows.
  const { width, height } = svg.getBoundingClientRect();
  const reach = Math.min(2, Math.max(0.7, (1.25 * width) / height / blocks.length - 0.35)), pitch = 2 * reach + 0.7;
  svg.setAttribute("viewBox", `${-pitch / 2} -1.25 ${pitch * blocks.length} 2.5`);
  const places = aroundEllipse(members, reach), isFew = members.size <= 36;
  const size = isFew ? Math.min(0.25, Math.max(0.09, (1.3 + 0.35 * reach) / members.size)) : 0.04;
  blocks.forEach((block, n) => {
    const part = add(svg, "g", { transform: `translate(${n * pitch} 0)` });
    if (blocks.length > 1) addBadge(part, [-pitch / 2 + 0.2, -1.05], 0.17, block);
    drawJoins(part, frame, places, [...run.edges.keys()].filter((edge) => frame.joins[edge] === block));
    for (const [group, [cx, cy]] of places) {
      const title = frame.titles[group], [merged, tint] = frame.merged?.[`${block} ${title}`] ?? [];
      add(add(part, "circle", { class: "node", cx, cy, r: size, ...stroke("#000", size / 20), fill: nameColour(tint ?? group) }), "title", {}, title);
      if (isFew && merged) addText(part, [cx, cy + 0.42 * size], size * 0.52, `in ${merged}`);
      if (isFew) addText(part, [cx, cy - (merged ? 0.27 * size : 0)], size * (merged ? 0.68 : 0.8), shortened(title, 10));
    }
  });
  return blocks.length > 1 ? "The supervertices, with the live edges of each block" : "The supervertices, with the edges between them";
}

// There they never overlap, and keep the order that they have in the graph.
function aroundEllipse(members, reach) {
  const sum = (vertices, axis) => vertices.reduce((total, v) => total + points[v][axis], 0);
  const bearing = (group) => Math.atan2(sum(members.get(group), 1), sum(members.get(group), 0));
  const around = [...members.keys()].sort((a, b) => bearing(a) - bearing(b));
  return new Map(around.map((group, place) => {
    const angle = bearing(around[0]) + (2 * Math.PI * place) / around.length;
    return [group, around.length > 1 ? [reach * Math.cos(angle), Math.sin(angle)] : [0, 0]];
  }));
}

// Parallel edges fan out, so that they can be counted.
function drawJoins(part, frame, places, edges) {
  const groups = (edge) => run.edges[edge].slice(0, 2).map((vertex) => frame.groups[vertex]).sort((a, b) => a - b);
  const [thin, thick, labels] = [0, 1, 2].map(() => add(part, "g"));
  const weighed = [];
  for (const parallel of Map.groupBy(edges, (edge) => `${groups(edge)}`).values()) {
    const [[x1, y1], [x2, y2]] = groups(parallel[0]).map((group) => places.get(group));
    const length = Math.hypot(x2 - x1, y2 - y1), gap = Math.min(edges.length <= MAX_WEIGHED ? 0.3 : 0.16, 0.9 / parallel.length);
    for (const [n, edge] of length ? parallel.entries() : []) {
      const bow = edges.length > MAX_FANNED ? 0 : (gap * (n - (parallel.length - 1) / 2)) / length;
      const [x, y] = [(x1 + x2) / 2 + bow * (y2 - y1), (y1 + y2) / 2 - bow * (x2 - x1)], fate = frame.fates[edge];
      const style = { ...EDGE_STYLES[fate][1], "stroke-width": fate > LIVE ? 0.04 : edges.length > MAX_FANNED ? 0.006 : 0.014 };
      add(fate > LIVE ? thick : thin, "path", { class: "join", d: `M${x1} ${y1}Q${x} ${y} ${x2} ${y2}`, ...style });
      const along = (t, from, via, to) => (1 - t) ** 2 * from + 2 * t * (1 - t) * via + t ** 2 * to;
      const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((t) => [along(t, x1, x, x2), along(t, y1, y, y2)]);
      if (edges.length <= (fate > LIVE ? 4 : 1) * MAX_WEIGHED) weighed.push({ fate, spots, weight: brief(run.edges[edge][2]) });
    }
  }
  // A weight takes the first free spot on its edge, and is left out if there is none.
  const taken = [...places.values()];
  for (const { spots, weight } of weighed.sort((a, b) => b.fate - a.fate)) {
    const spot = spots.find(([x, y]) => taken.every((other, n) => Math.hypot(x - other[0], y - other[1]) > (n < places.size ? 0.33 : 0.26)));
    if (!spot) continue;
    taken.push(spot);
    addText(labels, spot, 0.18, weight, halo);
  }
}

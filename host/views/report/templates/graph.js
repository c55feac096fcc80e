// The graph, and the same with each supervertex drawn as one node.
const points = (run.vertices ?? []).map(([, x, y]) => [x, y]);
const isSmall = points.length <= 26, radius = isSmall ? 0.075 : points.length <= 130 ? 0.024 : 0.012;
const heavy = points.length <= 130 ? 0.016 : 0.006;
const EDGE_STYLES = {
  [DEAD]: ["dead edge", { ...stroke("#ccc", 0.003), "stroke-dasharray": ".015 .015" }],
  [LIVE]: ["live edge", stroke("#888", isSmall ? 0.007 : 0.003)],
  [KEPT]: ["in a block's forest", { ...stroke("#0072b2", heavy), "stroke-dasharray": ".04 .02" }],
  [FOREST]: ["in the forest", stroke("#000", heavy)],
  [NEW]: ["new in the forest", stroke(ACCENT, 1.8 * heavy)],
};
const halo = { stroke: "#fff", "stroke-width": 4, "paint-order": "stroke" };
const brief = (weight) => (weight.length <= 8 ? weight : `≈${Number(weight).toPrecision(3)}`);
const pairs = Map.groupBy(run.edges ?? [], ([u, v]) => `${Math.min(u, v)} ${Math.max(u, v)}`);
const between = ([x1, y1], [x2, y2]) => ({ x1, y1, x2, y2 });

function drawGraph(frame, lit, selectEdge) {
  $("graph").replaceChildren();
  const [grips, thin, thick, nodes] = [0, 1, 2, 3].map(() => add($("graph"), "g"));
  run.edges.forEach(([u, v, weight], edge) => {
    const fate = frame.fates[edge], ends = between(points[u], points[v]);
    const title = `${run.vertices[u][0]} – ${run.vertices[v][0]}: ${weight}`;
    if (edge === lit) add(thick, "line", { id: "lit", ...ends, ...stroke(CURSOR, 0.06), opacity: 0.6, "stroke-linecap": "round" });
    add(fate > LIVE ? thick : thin, "line", { ...ends, ...EDGE_STYLES[fate][1] });
    const grip = add(grips, "line", { class: fate >= FOREST ? "grip forest" : "grip", ...ends, ...stroke("transparent", 0.05) });
    add(grip, "title", {}, title);
    grip.onclick = () => selectEdge(edge);
  });
  for (const parallel of isSmall && run.edges.length <= 48 ? pairs.values() : []) {
    const [u, v] = parallel[0], middle = [0, 1].map((axis) => 0.55 * points[u][axis] + 0.45 * points[v][axis]);
    if (u !== v) addText(nodes, middle, 0.09, parallel.map(([, , weight]) => brief(weight)).join(", "), halo);
  }
  const members = Map.groupBy(points.keys(), (vertex) => frame.groups[vertex]);
  run.vertices.forEach(([name, cx, cy], vertex) => {
    const circle = add(nodes, "circle", { cx, cy, r: radius, ...stroke("#222", radius / 10), fill: nameColour(frame.hues[vertex]) });
    circle.dataset.group = frame.groups[vertex];
    add(circle, "title", {}, name);
    const isShort = name.length <= 2;
    if (isSmall) addText(nodes, [cx, isShort ? cy : cy - Math.sign(cy || 1) * 0.13], 0.09, shortened(name, 12), isShort ? {} : halo);
  });
  drawContracted(frame, members);
}

function drawContracted(frame, members) {
  const svg = $("contracted"), places = new Map(), few = members.size <= 36;
  svg.replaceChildren();
  const size = few ? Math.min(0.15, Math.max(0.08, 1.7 / members.size)) : radius;
  // On a circle they never overlap, and keep the order that they have in the graph.
  const mean = (vertices) => [0, 1].map((axis) => vertices.reduce((sum, v) => sum + points[v][axis], 0) / vertices.length);
  const bearing = (group) => Math.atan2(...mean(members.get(group)).reverse());
  const around = [...members.keys()].sort((a, b) => bearing(a) - bearing(b));
  around.forEach((group, place) => {
    const angle = bearing(around[0]) + (2 * Math.PI * place) / around.length;
    const onCircle = around.length > 1 ? [Math.cos(angle), Math.sin(angle)] : [0, 0];
    places.set(group, members.size === points.length ? mean(members.get(group)) : onCircle);
  });
  run.edges.forEach(([u, v], edge) => {
    const [from, to] = [u, v].map((vertex) => places.get(frame.groups[vertex]));
    const style = EDGE_STYLES[frame.arrows.length ? LIVE : frame.fates[edge]][1];
    if (frame.joins[edge] && from !== to) add(svg, "line", { ...between(from, to), ...style });
  });
  const roots = new Set(frame.arrows.filter(([from, to]) => from === to).map(([root]) => root));
  const arrows = frame.arrows.filter(([from]) => !roots.has(from));
  add(svg, "path", { class: "pointers", d: arrows.map(([from, to]) => arrow(places.get(from), places.get(to), 0.09, size)).join(""), ...stroke("#000", 0.016) });
  for (const [group, [vertex]] of members) {
    const [cx, cy] = places.get(group), outline = stroke("#000", size / (roots.has(group) ? 4 : 20));
    add(add(svg, "circle", { cx, cy, r: size, ...outline, fill: nameColour(frame.hues[vertex]) }), "title", {}, frame.titles[group]);
    if (few) addText(svg, [cx, cy], size * 0.75, shortened(frame.titles[group], 10));
  }
}

function drawLegend() {
  const entry = (text) => {
    const line = add($("legend"), "span"), svg = add(line, "svg", { viewBox: "0 -.04 .18 .08" });
    line.append(text);
    return svg;
  };
  for (const [text, style] of Object.values(EDGE_STYLES)) add(entry(text), "line", { x2: 0.18, ...style });
  add(entry("pointer"), "path", { d: arrow([0, 0], [0.18, 0], 0.05, 0), ...stroke("#000", 0.008) });
  for (const [text, fill] of [["PE: in the forest", "#000"], ["PE: block's forest", "#fff"]]) {
    add(entry(text), "circle", { cx: 0.09, r: 0.028, ...stroke("#000", 0.007), fill });
  }
  add(entry("root, or token"), "circle", { cx: 0.09, r: 0.036, ...stroke("#000", 0.012) });
  add(entry("border of a block"), "path", { d: "M.03 -.04v.08h.12", ...stroke("#000", 0.03) });
}

// The graph, with each vertex in the colour of its supervertex.
const points = (run.vertices ?? []).map(([, x, y]) => [x, y]);
const isSmall = points.length <= 26, radius = isSmall ? 0.088 : points.length <= 130 ? 0.024 : 0.012;
const heavy = points.length <= 130 ? 0.02 : 0.006;
const EDGE_STYLES = {
  [DEAD]: ["dead edge", { ...stroke("#bbb", isSmall ? 0.007 : 0.003), "stroke-dasharray": ".015 .015" }],
  [LIVE]: ["live edge", stroke("#777", isSmall ? 0.008 : 0.003)],
  [KEPT]: ["kept by a block", stroke("#0072b2", heavy)],
  [FOREST]: ["in the forest", stroke("#000", heavy)],
  [NEW]: ["new in the forest", stroke(ACCENT, 1.6 * heavy)],
};
const brief = (weight) => (weight.length <= 8 ? weight : `≈${Number(weight).toPrecision(3)}`);
const pairs = Map.groupBy((run.edges ?? []).keys(), (edge) => `${run.edges[edge].slice(0, 2).sort()}`);

function drawGraph(frame, lit, selectEdge) {
  const hasLongNames = isSmall && run.vertices.some(([name]) => name.length > 2);
  const reach = Math.max(1, ...points.map(([x]) => Math.abs(x))) + (hasLongNames ? 0.35 : 0.11);
  $("graph").replaceChildren();
  $("graph").setAttribute("viewBox", `${-reach} -1.11 ${2 * reach} 2.22`);
  const [grips, thin, thick, nodes] = [0, 1, 2, 3].map(() => add($("graph"), "g"));
  run.edges.forEach(([u, v, weight], edge) => {
    const fate = frame.fates[edge], ends = between(points[u], points[v]);
    const title = `${run.vertices[u][0]} – ${run.vertices[v][0]}: ${weight}`;
    if (edge === lit) add(thick, "line", { id: "lit", ...ends, ...stroke(CURSOR, 0.06), opacity: 0.6, "stroke-linecap": "round" });
    if (frame.marked?.includes(edge)) add(grips, "line", { ...ends, ...stroke(MARKED, 0.08) });
    add(fate > LIVE ? thick : thin, "line", { ...ends, ...EDGE_STYLES[fate][1] });
    const grip = add(grips, "line", { class: fate >= FOREST ? "grip forest" : "grip", ...ends, ...stroke("transparent", 0.05) });
    add(grip, "title", {}, title);
    grip.onclick = () => selectEdge(edge);
  });
  for (const parallel of isSmall && run.edges.length <= 64 ? pairs.values() : []) {
    const [u, v] = run.edges[parallel[0]], middle = [0, 1].map((axis) => 0.52 * points[u][axis] + 0.48 * points[v][axis]);
    const fill = parallel.some((edge) => frame.fates[edge] !== DEAD) ? "#000" : "#999";
    if (u !== v) addText(nodes, middle, 0.092, parallel.map((edge) => brief(run.edges[edge][2])).join(", "), { ...halo, fill });
  }
  run.vertices.forEach(([name, cx, cy], vertex) => {
    const circle = add(nodes, "circle", { cx, cy, r: radius, ...stroke("#222", radius / 10), fill: nameColour(frame.groups[vertex]) });
    add(circle, "title", {}, name);
    const isShort = name.length <= 2;
    if (isSmall) addText(nodes, [cx, isShort ? cy : cy - Math.sign(cy || 1) * 0.15], 0.115, shortened(name, 12), isShort ? {} : halo);
  });
}

function drawLegend() {
  const entry = (text) => {
    const line = add($("legend"), "span"), svg = add(line, "svg", { viewBox: "0 -.04 .18 .08" });
    line.append(text);
    return svg;
  };
  for (const [text, style] of Object.values(EDGE_STYLES)) add(entry(text), "line", { x2: 0.18, ...style });
  add(entry("border of a block"), "path", { d: "M.03 -.04v.08h.12", ...stroke("#000", 0.03) });
  for (const [text, colour] of [["pointer", "#000"], ["has just moved", ACCENT]]) {
    add(entry(text), "path", { d: arrow([0, 0], [0.18, 0], 0.05, 0, 0), ...stroke(colour, 0.01) });
  }
  add(entry("where it was"), "path", { d: arrow([0, 0], [0.18, 0], 0.05, 0, 0), ...stroke("#777", 0.008), "stroke-dasharray": ".02 .02" });
}

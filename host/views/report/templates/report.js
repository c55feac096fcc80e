// The page around the pictures, and its controls.
const last = run.frames.length - 1;
let at = 0, selected = null, followed = null, timer = null;

const outline = run.outline.map((step) => {
  const item = add($("outline"), "li", { "data-step": step.id });
  const button = add(item, "button", { class: step.code ? "code" : "" });
  const [number, title] = [add(button, "b", {}, step.number), add(button, "span", {}, step.title)];
  (step.code ? title : number).style.marginLeft = `${1.2 * step.level}em`;
  const starts = (n) => run.frames[n].steps.includes(step.id) && !run.frames[n - 1]?.steps.includes(step.id);
  const entries = [...run.frames.keys()].filter(starts);
  button.onclick = () => go(entries.find((n) => n > at) ?? entries[0]);
  if (!entries.length) Object.assign(button, { disabled: true, title: "In this run it changed nothing." });
  return [step.id, item];
});
const stepStarts = [...run.frames.keys()].filter((n) => `${run.frames[n].steps}` !== `${run.frames[n - 1]?.steps}`);

const longest = Math.max(...Object.values(run.phases));
const profile = Object.entries(run.phases).map(([phase, cycles]) => {
  const row = add($("profile"), "tr");
  add(row, "td", {}, phase);
  add(row, "td", {}, cycles.toLocaleString("en"));
  add(add(row, "td"), "div").style.width = `${(100 * cycles) / longest}%`;
  return [phase, row];
});

const menu = run.vertices
  ? [["", "what this step works on"], ["weight", "the weight of each PE's edge"]]
  : [["", "the field that changed"], ...[...new Set(run.frames.flatMap((frame) => frame.columns.map(({ name }) => name)))].map((name) => [name, name])];
for (const [value, text] of menu) add($("colour"), "option", { value }, text);

function showSelection(frame) {
  $("fields").replaceChildren();
  [$("selected").textContent, $("holds").textContent] = ["", "Select a cell to see its PE."];
  if (selected === null) return;
  const edge = frame.holds?.[selected], drawn = run.edges?.[edge];
  const ends = drawn?.slice(0, 2).map((vertex) => run.vertices[vertex][0]);
  const others = { [NO_EDGE]: "holds no edge.", [NOT_DRAWN]: "holds an edge that is not drawn." };
  $("selected").textContent = `PE (${run.places[selected].join(", ")})`;
  $("holds").textContent = drawn ? `holds the edge ${ends.join(" – ")}.` : (others[edge] ?? "");
  if (frame.bare) $("holds").append(" The words in its cell are not that edge's.");
  const values = frame.columns.map(({ name, text }) => [name, text[selected]]);
  if (edge === NO_EDGE && !frame.bare) values.length = 0;
  if (run.vertices) values.unshift(["place on the curve", run.curve[selected]]);
  for (const [name, value] of values) if (value !== "") add($("fields"), "span", {}, `${name} = ${value}`);
}

function draw() {
  const frame = run.frames[at], wanted = $("colour").value;
  // A selected edge stays selected as it moves from PE to PE.
  if (followed !== null && frame.holds.includes(followed)) selected = frame.holds.indexOf(followed);
  const columns = wanted ? frame.columns.filter(({ name }) => name === wanted) : frame.drawn.map((n) => frame.columns[n]);
  const plain = { front: null, rings: null, bare: false };
  drawMesh(wanted ? { ...frame, ...plain } : frame, columns, selected, select);
  if (run.vertices) {
    drawGraph(frame, followed ?? frame.holds[selected], follow);
    $("closer-caption").textContent = frame.trees ? drawTrees(frame.trees) : drawContracted(frame);
  }
  const generic = columns.length ? `Each cell has the value of ${columns[0].name}; darker is more.` : `There is no ${wanted} at this point.`;
  $("caption").textContent = (wanted ? "" : frame.caption) || generic;
  if (run.vertices && (wanted || !frame.bare)) {
    $("caption").append(` The strip on top ${width <= MAX_WITH_TITLES ? "names the PE's own edge, and " : ""}has the colour of that edge in the graph.`);
  }
  if (slices > 1) $("caption").append(" The mesh is drawn in flat slices.");
  if (width < fullWidth) $("caption").append(" Only the top left of the mesh is at work, and shown.");
  showSelection(frame);
}

function select(pe) {
  [selected, followed] = [pe, null];
  draw();
}

function follow(edge) {
  followed = edge;
  draw();
}

function show(wanted) {
  at = Math.max(0, Math.min(last, wanted));
  const frame = run.frames[at];
  draw();
  for (const [step, item] of outline) {
    item.className = step === frame.steps.at(-1) ? "now" : frame.steps.includes(step) ? "within" : "";
    if (item.className === "now") $("outline").scrollTop = item.offsetTop - $("outline").clientHeight / 2;
  }
  $("counts").replaceChildren();
  for (const pair of Object.entries(frame.counts)) ["dt", "dd"].forEach((tag, n) => add($("counts"), tag, {}, pair[n]));
  for (const part of ["text", "calls", "line"]) $(part).textContent = frame[part];
  $("heading").textContent = `${frame.heading}.`;
  const reason = run.outline.find((step) => step.id === frame.steps.at(frame.depth ? 0 : -1)).why;
  for (const place of [$("why"), $("why-here")]) {
    place.replaceChildren();
    if (reason) place.append(add(place, "b", {}, "Why: "), reason);
  }
  $("told").scrollTop = 0;
  for (const [phase, row] of profile) row.className = phase === frame.phase ? "now" : "";
  $("scrub").value = at;
  $("now").textContent = `frame ${at + 1} of ${last + 1}, cycle ${frame.cycle.toLocaleString("en")}`;
  $("link").href = `#frame=${at + 1}`;
  if (timer && at === last) play(false);
}

// The introduction scrolls away, so that the pictures are whole.
function go(wanted) {
  show(wanted);
  const top = $("controls").getBoundingClientRect().top;
  if (top < 0 || $("cells").getBoundingClientRect().bottom > innerHeight) scrollBy(0, top);
}

function play(on) {
  if (on) go(at === last ? 0 : at);
  clearInterval(timer);
  timer = on && last ? setInterval(() => show(at + 1), Number($("speed").value)) : null;
  $("play").textContent = timer ? "Pause" : "Play";
}

const stepBy = (direction) => go(direction > 0 ? (stepStarts.find((n) => n > at) ?? last) : (stepStarts.findLast((n) => n < at) ?? 0));

function showLinked() {
  const linked = location.hash.match(/^#frame=(\d+)$/);
  if (linked) go(linked[1] - 1);
  else show(0);
}

$("play").onclick = () => play(!timer);
$("speed").onchange = () => play(Boolean(timer));
$("back").onclick = () => go(at - 1);
$("forward").onclick = () => go(at + 1);
$("earlier").onclick = () => stepBy(-1);
$("later").onclick = () => stepBy(1);
$("scrub").oninput = (event) => show(Number(event.target.value));
$("scrub").onchange = () => go(at);
$("colour").onchange = window.onresize = draw;
window.onhashchange = showLinked;
document.onkeydown = (event) => {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (event.target.matches("input, select") || event.altKey || event.metaKey) return;
  if (move && event.target === $("mesh")) select(selected === null ? 0 : neighbour(selected, move));
  else if (move?.[0] && event.shiftKey) stepBy(move[0]);
  else if (move?.[0]) go(at + move[0]);
  else if (event.key === " " && !event.target.matches("button, summary")) play(!timer);
  else return;
  event.preventDefault();
};

for (const part of ["title", "summary", "notes"]) $(part).textContent = run[part];
for (const [topic, text] of run.introduction) {
  const paragraph = add($("introduction"), "p");
  paragraph.append(add(paragraph, "b", {}, topic), ` ${text}`);
}
for (const part of document.querySelectorAll(".forest-only")) part.toggleAttribute("hidden", !run.vertices);
$("named-after").hidden = !run.outline.some((step) => step.id === "c");
document.querySelector("main").classList.toggle("program", !run.vertices);
document.title = `${run.title} – meshforest`;
$("scrub").max = last;
drawLegend();
showLinked();
document.body.dataset.ready = "";

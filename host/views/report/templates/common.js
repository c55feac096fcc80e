// The run, and what all parts of the page draw with.
const $ = (id) => document.getElementById(id);
const packed = Uint8Array.from(atob($("run").textContent), (letter) => letter.charCodeAt(0));
const unpacking = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
const run = await new Response(unpacking).json();

const [DEAD, LIVE, KEPT, FOREST, NEW] = [0, 1, 2, 3, 4];
const [NOT_DRAWN, NO_EDGE] = [-1, -2];
const ACCENT = "#d55e00", CURSOR = "#b0f", CURVE = "#f0308c", MARKED = "#ffd900";

// Steps of the golden angle keep hues apart, and lightness varies too, for any colour vision.
const nameColour = (name) => name < 0 ? "#ebebeb" : `oklch(${[76, 85, 68][name % 3]}% .13 ${(name * 137.508 + 250) % 360})`;
const rampColour = (percent) => `hsl(215 65% ${95 - 0.62 * percent}%)`;
const stroke = (colour, width) => ({ fill: "none", stroke: colour, "stroke-width": width });
const halo = { stroke: "#fff", "stroke-width": 6, "stroke-linejoin": "round", "paint-order": "stroke" };
const between = ([x1, y1], [x2, y2]) => ({ x1, y1, x2, y2 });

// Names often differ only at their ends, so the middle goes.
function shortened(text, most) {
  const letters = [...`${text}`], tail = Math.floor((most - 1) / 2);
  return letters.length <= most ? `${text}` : [...letters.slice(0, most - 1 - tail), "…", ...letters.slice(-tail)].join("");
}

function add(parent, tag, attributes = {}, text = "") {
  const space = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const element = document.createElementNS(space, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Browsers round tiny font sizes, so text is set at a usual size and then scaled.
function addText(parent, [x, y], size, text, attributes = {}) {
  const place = { transform: `translate(${x} ${y}) scale(${size / 16})`, "font-size": 16 };
  return add(parent, "text", { ...place, ...attributes }, text);
}

function addBadge(parent, [cx, cy], r, number) {
  add(parent, "circle", { cx, cy, r, ...stroke("#fff", r / 6), fill: "#000" });
  addText(parent, [cx, cy], 1.4 * r, number, { fill: "#fff", "font-weight": "bold" });
}

// It keeps `gap` from both ends. Bowed, arrows along one line stay apart.
function arrow([x1, y1], [x2, y2], head, gap, bow) {
  const [mx, my] = [(x1 + x2) / 2 + (y2 - y1) * bow, (y1 + y2) / 2 - (x2 - x1) * bow];
  const angle = Math.atan2(y2 - my, x2 - mx), leaving = Math.atan2(my - y1, mx - x1);
  const back = (length, turn = 0) => [length * Math.cos(angle + turn), length * Math.sin(angle + turn)];
  const [x, y] = [x2 - back(gap)[0], y2 - back(gap)[1]];
  const barb = (turn) => `M${x} ${y}l${back(-head, turn)}`;
  return `M${x1 + gap * Math.cos(leaving)} ${y1 + gap * Math.sin(leaving)}Q${mx} ${my} ${x} ${y}${barb(0.45)}${barb(-0.45)}`;
}

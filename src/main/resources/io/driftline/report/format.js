// The report's data, and the making of text and elements. Text only ever becomes a text node.

const summary = ([key, events, alerts, miss, scored, below, above, charts]) =>
  ({ key, events, alerts, miss, scored, below, above, charts });

const report = JSON.parse(document.getElementById("data").textContent);
report.keys = report.keys.map(summary);
report.total = summary(report.total);

const NONE = "–";
const count = (value) => value.toLocaleString("en-US");
const percent = (part, whole) => (whole ? `${((100 * part) / whole).toFixed(1)}%` : NONE);
const coverage = (key) => percent(key.scored - key.below - key.above, key.scored);
const level = `${+(100 * report.level).toFixed(4)}%`;

function number(value, digits = 5) {
  if (typeof value !== "number") return NONE;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e13)) return (+value.toPrecision(digits)).toExponential();
  const whole = size < 1 ? 0 : Math.floor(Math.log10(size)) + 1;
  return (value + 0).toLocaleString("en-US", { maximumSignificantDigits: Math.max(digits, whole) });
}

function moment(seconds) {
  const date = new Date(Math.round(seconds * 1000));
  if (seconds == null || Number.isNaN(date.getTime())) return NONE;
  return date.toISOString().replace("T", " ").replace(/( 00:00:00\.000|:00\.000|\.000)?Z$/, "");
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child != null));
  return made;
}

const note = (...text) => element("p", { className: "note" }, ...text);

const figures = (pairs) =>
  pairs.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));

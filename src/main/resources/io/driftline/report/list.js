// The totals, the list of keys and its search.

const MAX_ROWS = 500;
const byId = (id) => document.getElementById(id);
const inAddress = (key) => address({ key: key.key });
let selected = null;

function select(key) {
  selected = key;
  for (const button of byId("keys").querySelectorAll("button")) {
    button.ariaCurrent = button.entry === key ? "true" : null;
  }
  if (key) showKey(key);
}

function keyRow(key) {
  const onclick = () => {
    history.pushState(null, "", inAddress(key));
    select(key);
  };
  return element("li", {}, element("button",
    { entry: key, onclick, title: key.key, className: key.charts ? "" : "uncharted", ariaCurrent: key === selected ? "true" : null },
    element("span", { className: "key" }, key.key),
    element("span", {}, key.alerts ? count(key.alerts) : ""),
    element("span", {}, key.miss ? `${number(key.miss, 2)}×` : "")));
}

function listKeys() {
  const query = byId("search").value.trim().toLowerCase();
  const matches = report.keys.filter((key) => key.key.toLowerCase().includes(query));
  byId("keys").replaceChildren(...matches.slice(0, MAX_ROWS).map(keyRow));
  const unlisted = report.keyCount > report.keys.length ? " Add an unlisted key with driftline report --key." : "";
  byId("matches").textContent = matches.length > MAX_ROWS
    ? `The first ${MAX_ROWS} of ${count(matches.length)}; search for the others.`
    : matches.length || !query ? "" : `No listed key matches.${unlisted}`;
}

function describeSelection() {
  const charted = report.keys.filter((key) => key.charts).length;
  const parts = [`${sums.length ? "After the totals, keys" : "Keys"} with alerts come first, by their largest miss.`];
  if (charted < report.keyCount) {
    parts.push(`Showing a selection of the ${count(report.keyCount)} keys: ${count(report.keys.length)} are listed and ${count(charted)} have charts.`);
  }
  if (report.unreadable) parts.push(`Lines skipped as unreadable: ${count(report.unreadable)}.`);
  return parts.join(" ");
}

function selectFromAddress() {
  const incident = incidents.find(({ id }) => address({ incident: id }) === location.hash);
  const key = report.keys.find((candidate) => inAddress(candidate) === location.hash);
  select(key ?? (hasOverview ? null : report.keys[0]));
  detail.scrollTop = 0;
  if (selected) return;
  if (incident) showIncident(incident);
  else if (hasOverview) showOverview();
  else detail.replaceChildren(note("The output has no intervals, estimates, forecasts or alerts."));
}

document.title = `Driftline report: ${report.name}`;
byId("name").textContent = report.name;
byId("overview").hidden = !hasOverview;
byId("selection").textContent = describeSelection();
byId("totals").append(...figures([
  ["Keys", count(report.keyCount)],
  ["Events", count(report.total.events)],
  ["Alerts", count(report.total.alerts)],
  ...(incidents.length ? [["Incidents", count(report.incidentCount)]] : []),
  ["Keys with alerts", count(report.keysWithAlerts)],
  [`Inside the ${level} interval`, coverage(report.total)],
  ["Rejected", count(report.rejected)],
]));
byId("search").addEventListener("input", listKeys);
byId("search").addEventListener("keydown", (event) => {
  if (event.key === "Enter") byId("keys").querySelector("button")?.click();
});
addEventListener("resize", resizePlots);
addEventListener("hashchange", selectFromAddress);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", selectFromAddress);
listKeys();
selectFromAddress();

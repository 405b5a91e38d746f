// The overview of totals and incidents, and the view of one incident.

const incidents = report.incidents.map(([id, key, keys, start, end, reason, reasonTime, outcome, examples, alertCount, alerts]) =>
  ({ id, key, keys, start, end, reason, reasonTime, outcome, examples, alertCount, alerts }));
const sums = report.keys.slice(0, report.sums);
const keysByName = new Map(report.keys.map((key) => [key.key, key]));
const hasOverview = incidents.length + sums.length > 0;

const address = (parts) => `#${new URLSearchParams(parts)}`;
const keyLink = (name) => (keysByName.has(name) ? element("a", { href: address({ key: name }) }, name) : name);
const ending = (incident) => (incident.outcome == null ? element("b", { className: "outlier" }, "open") : moment(incident.end));

function table(names, rows, className = "wide") {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element("div", { className }, element("table", {},
    element("thead", {}, row("th", names)), element("tbody", {}, ...rows.map((cells) => row("td", cells)))));
}

function showChartOf(key, title) {
  if (!key?.charts) return;
  showSeries(key, 0, alertsOf(key));
  detail.querySelector("#series h3").replaceChildren(title, keyLink(key.key));
}

function showOverview() {
  clearPlots();
  detail.replaceChildren(element("h2", {}, "Overview"));
  showChartOf(sums[0], "The total ");
  if (incidents.length) listIncidents();
  if (sums.length > 1) {
    card(detail, "sums", "Totals").append(table(["Key", "Events", "Alerts", "Inside the interval"],
      sums.map((key) => [keyLink(key.key), count(key.events), count(key.alerts), coverage(key)])));
  }
}

function listIncidents() {
  const part = incidents.length < report.incidentCount ? `${count(incidents.length)} of ${count(report.incidentCount)}: those` : "Those";
  card(detail, "incidents", "Incidents").append(
    note(`${part} of most keys come first, then the latest. A star stands for a field in which the keys differ.`),
    table(["What they share", "Gravest keys", "Keys", "Start", "End"], incidents.map((incident) => [
      element("a", { href: address({ incident: incident.id }) }, incident.key),
      incident.keys > 1 ? incident.examples.slice(0, 3).map((name) => apartFrom(incident.key, name)).join("; ") : "",
      count(incident.keys), moment(incident.start), ending(incident)]), "scroll"));
}

// A key without the fields that its incident has already named.
function apartFrom(shared, name) {
  const known = shared.split(", ");
  return name.split(", ").filter((field) => !known.includes(field)).join(", ");
}

function showIncident(incident) {
  const event = (time, text) => element("p", { className: "event" }, element("span", { className: "note" }, moment(time)), " ", text);
  clearPlots();
  detail.replaceChildren(
    element("div", { className: "heading" },
      element("h2", {}, `Incident ${incident.key}`),
      element("dl", { className: "figures" }, ...figures([
        ["Keys", count(incident.keys)], ["Start", moment(incident.start)], ["End", ending(incident)], ["Id", incident.id]]))),
    event(incident.reasonTime, incident.reason),
    ...(incident.outcome && incident.outcome !== incident.reason ? [event(incident.end, incident.outcome)] : []));
  showChartOf(keysByName.get(incident.examples[0]), incident.keys > 1 ? "Its gravest key, " : "Its key, ");
  const section = card(detail, "members", "Its keys");
  if (!incident.alerts.length) {
    section.append(table(["The gravest"], incident.examples.map((name) => [keyLink(name)])));
    return;
  }
  if (incident.alerts.length < incident.alertCount) {
    section.append(note(`The ${incident.alerts.length} strongest of ${count(incident.alertCount)} alerts.`));
  }
  section.append(table(["Key", "Alert", "When", "Expected", "Observed"],
    incident.alerts.map(([name, time, kind, direction, expected, observed]) => [
      keyLink(name), element("b", { className: ALERT_KINDS.includes(kind) ? kind : "" }, `${kind} ${direction}`),
      moment(time), number(expected), number(observed)])));
}

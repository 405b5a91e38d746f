// The view of one key.

const detail = document.getElementById("detail");

function card(parent, id, title) {
  return parent.appendChild(element("section", { id }, element("h3", {}, title)));
}

function showSeries(key, entry, alerts) {
  const { responses, entries, timed } = key.charts;
  const section = card(detail, "series", `Observations, and the ${level} interval given before each`);
  const response = responses[entry];
  if (!response) {
    section.append(note("The output has no intervals for this key."));
    return;
  }
  const hints = ["Drag to zoom, double-click to go back."];
  if (response.stride > 1) {
    hints.push(`This long series is thinned to the lowest and highest of every ${count(response.stride)} records.`);
  }
  if (!response.forecast.x.length) hints.push("Set monitor.horizon to add a forecast.");
  if (report.levelAssumed) hints.push(`The level is assumed to be ${level}, as there is no run.json.`);
  if (entries > responses.length) hints.push(`The first ${responses.length} of ${entries} responses are shown.`);
  const marks = ALERT_KINDS.filter((kind) => alerts.some((alert) => alert.kind === kind))
    .map((kind) => element("b", { className: kind }, `${kind === "outlier" ? "○" : "┆"} ${kind}  `));
  section.append(note(...marks, hints.join(" ")));
  if (responses.length > 1) {
    const options = responses.map((unused, i) => element("option", { selected: i === entry }, `Response ${i + 1}`));
    const onchange = (event) => showKey(key, event.target.selectedIndex);
    section.append(element("select", { id: "response", ariaLabel: "Response", onchange }, ...options));
  }
  const placed = alerts.filter((alert) => alert.x != null && (alert.entry === entry || alert.kind !== "outlier"));
  drawSeries(section, response, placed, timed, key.events);
}

function showAlerts(section, key, alerts) {
  if (!alerts.length) {
    section.append(note("None."));
    return;
  }
  if (alerts.length < key.alerts) section.append(note(`The ${alerts.length} strongest of ${count(key.alerts)}.`));
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const rows = alerts.flatMap((alert) => [row("td", [
    alert.time == null ? `event ${number(alert.position)}` : moment(alert.time),
    element("b", { className: ALERT_KINDS.includes(alert.kind) ? alert.kind : "" }, `${alert.kind} ${alert.direction}`),
    number(alert.score, 3), number(alert.expected), number(alert.observed)]),
    alert.reason ? element("tr", { className: "reason" }, element("td", { colSpan: 5 }, alert.reason)) : null]);
  section.append(element("div", { className: "scroll" }, element("table", {},
    element("thead", {}, row("th", ["When", "Kind", "Score", "Expected", "Observed"])),
    element("tbody", {}, ...rows))));
}

function showCalibration(section, response, timed) {
  const sum = (bins) => bins.reduce((total, bin) => total + bin, 0);
  const bins = response?.histogram ?? [];
  const total = sum(bins);
  if (!total) {
    section.append(note("No observation has an interval to be held against."));
    return;
  }
  const outside = (bins.length + 2) / 4;
  const [below, above] = [sum(bins.slice(0, outside)), sum(bins.slice(-outside))];
  section.append(note(
    `${percent(total - below - above, total)} of ${count(total)} observations fell inside their ${level} interval, ` +
    `${percent(below, total)} below and ${percent(above, total)} above. ` +
    `Mean absolute error ${number(response.meanError, 3)}. Dashes show a calibrated normal model; small counts run higher.`));
  const panels = [element("div", {}, element("h4", {}, "Where observations fell"))];
  if (response.coverageStride > 1) {
    panels.push(element("div", {}, element("h4", {}, `Coverage, ${count(response.coverageStride)} at a time`)));
  }
  section.append(element("div", { className: "halves" }, ...panels));
  drawHistogram(panels[0], bins);
  if (panels[1]) drawCoverage(panels[1], response.coverage, timed);
}

function showCoefficients(coefficients) {
  const { paths, total, stride } = coefficients;
  const section = card(detail, "coefficients", `Coefficients, with ${level} bands`);
  if (!paths.length) section.append(note("The output has no estimates for this key."));
  if (paths.length < total) section.append(note(`${paths.length} of ${count(total)} are shown.`));
  if (stride > 1) section.append(note(`Thinned to one update in ${count(stride)}.`));
  const panels = paths.map(({ name, mean, sd }) => element("div", {}, element("h4", {}, name,
    element("span", { className: "note" }, `now ${number(mean.at(-1), 4)}, sd ${number(sd.at(-1), 2)}`))));
  section.append(element("div", { className: "grid" }, ...panels));
  paths.forEach((path, i) => drawPath(panels[i], coefficients, path));
}

function alertsOf({ charts }) {
  return charts.alerts.map(([time, position, entry, kind, direction, score, expected, observed, reason]) =>
    ({ time, position, entry, kind, direction, score, expected, observed, reason, x: charts.timed ? time : position }));
}

function showKey(key, entry = 0) {
  clearPlots();
  detail.replaceChildren(element("div", { className: "heading" },
    element("h2", {}, key.key),
    element("dl", { className: "figures" }, ...figures([
      ["Events", count(key.events)], ["Alerts", count(key.alerts)], ["Inside the interval", coverage(key)]]))));
  if (!key.charts) {
    card(detail, "uncharted", "No charts for this key").append(
      note("To chart it, run driftline report again with ", element("code", {}, "--key"), " and its name, or a larger ", element("code", {}, "--top"), "."));
    return;
  }
  const { timed, responses, coefficients } = key.charts;
  const alerts = alertsOf(key);
  showArms(key.charts.arms, entry);
  showSeries(key, entry, alerts);
  const pair = detail.appendChild(element("div", { className: "grid pair" }));
  const [left, right] = [card(pair, "alerts", "Alerts"), card(pair, "calibration", "Calibration")];
  showAlerts(left, key, alerts);
  showCalibration(right, responses[entry], timed);
  showCoefficients(coefficients);
}

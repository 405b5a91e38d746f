// The charts, drawn by uPlot.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const ALERT_KINDS = ["outlier", "shift", "silence"];
const plots = [];

function clearPlots() {
  plots.splice(0).forEach((plot) => plot.destroy());
}

function resizePlots() {
  plots.forEach((plot) => plot.setSize({ width: plot.root.parentNode.clientWidth, height: plot.height }));
}

function axis(more) {
  const rule = { stroke: colour("rule"), width: 1 };
  return { stroke: colour("faint"), font: "11px system-ui, sans-serif", grid: rule, ticks: { ...rule, size: 4 }, ...more };
}

const valueAxis = (suffix = "") => axis({
  values: (plot, splits) => splits.map((split) => number(split, 12) + suffix),
  space: 22,
  size: (plot, labels) => 18 + 6.5 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
});

/** Labels ticks with as much of the ISO time as their spacing needs. */
function timeLabels(plot, splits, index, space, step) {
  const day = 86400;
  return splits.map((split, i) => {
    const [date, time = "00:00"] = moment(split).split(" ");
    if (step >= 365 * day) return String(+date.slice(0, -6));
    if (step >= 28 * day) return date.slice(0, -3);
    if (step >= day) return date;
    return i === 0 || time === "00:00" ? `${time}\n${date}` : time;
  });
}

const YEAR = 365.2425 * 86400;

/** Ticks at round years. uPlot's own stop at a century apart. */
const centuries = {
  incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000].map((years) => years * YEAR),
  splits: (plot, index, from, to, step) => {
    const years = Math.round(step / YEAR);
    const first = years * Math.floor((1970 + from / YEAR) / years);
    return Array.from({ length: (to - from) / step + 3 }, (unused, i) => new Date(0).setUTCFullYear(first + i * years) / 1000)
      .filter((split) => split >= from && split <= to);
  },
};

const wholeLabels = (plot, splits) => splits.map((split) => (Number.isInteger(split) ? count(split) : ""));

function draw(parent, height, timed, options, data) {
  const holder = parent.appendChild(element("div", { className: "chart" }));
  const x = timed
    ? { label: "UTC", value: (plot, value) => moment(value) }
    : { label: "Event", value: (plot, value) => number(value) };
  const ticks = timed && data[0].at(-1) - data[0][0] > 100 * YEAR ? centuries : {};
  plots.push(new uPlot({
    width: holder.clientWidth,
    height,
    padding: [10, 28, 0, 0],
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    axes: [axis({ size: 36, space: holder.clientWidth > 500 ? 90 : 60, values: timed ? timeLabels : wholeLabels, ...ticks }), valueAxis(options.suffix)],
    ...options,
    scales: { x: { time: timed }, ...options.scales },
    series: [{ ...x, ...options.x }, ...options.series.map((series) =>
      ({ value: (plot, value) => number(value, 7), points: { show: false }, ...series }))],
  }, data, holder));
}

/**
 * A range for what is in view: all of the `firm` series and most of the `loose` ones.
 * Only the rows that `counts` accepts are looked at.
 * The first intervals of a key can be a million times wider than the rest.
 */
function range(firm, loose, counts = () => true) {
  return (plot) => {
    const [from, to] = plot.series[0].idxs ?? [0, Infinity];
    const sorted = (index, skip) => {
      const values = plot.series[index].show ? plot.data[index].slice(from, to + 1).filter((value, i) => value != null && counts(from + i)) : [];
      return values.slice(from === 0 ? Math.floor(skip * values.length) : 0).sort((a, b) => a - b);
    };
    const ends = [
      ...firm.map((index) => sorted(index, 0)).flatMap((values) => [values[0], values.at(-1)]),
      ...loose.map((index) => sorted(index, 0.15)).flatMap((values) => {
        const trim = Math.floor(0.02 * values.length);
        return [values[trim], values.at(-1 - trim)];
      }),
    ].filter((value) => value != null);
    if (!ends.length) return [0, 1];
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const margin = 0.06 * (high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1);
    return [low - margin, high + margin];
  };
}

const edge = (label, name) => ({ label, stroke: `${colour(name)}40`, width: 0.5 });
const band = (lower, upper, name) => ({ series: [upper, lower], fill: `${colour(name)}2b` });

/** A forecast's places on the axis. With a step for each event it has no times of its own. */
function forecastPlaces({ series, forecast, stride }, timed, events) {
  const last = series.x.at(-1) ?? 0;
  const ownTimes = forecast.x.every((x, i) => x != null && (i === 0 || x > forecast.x[i - 1]));
  if (timed && ownTimes && (forecast.x.length > 1 || forecast.x[0] > last)) return forecast.x;
  const step = timed ? (last - series.x[0]) / Math.max(1, events - 1) || stride : 1;
  return forecast.x.map((x, i) => (timed ? last : Math.max(last, events)) + (i + 1) * step);
}

function drawAlerts(plot, alerts) {
  const { ctx, bbox } = plot;
  const scale = uPlot.pxRatio;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left - 8 * scale, bbox.top - 8 * scale, bbox.width + 16 * scale, bbox.height + 16 * scale);
  ctx.clip();
  for (const alert of alerts) {
    const x = plot.valToPos(alert.x, "x", true);
    ctx.strokeStyle = colour(ALERT_KINDS.includes(alert.kind) ? alert.kind : "outlier");
    ctx.lineWidth = 1.75 * scale;
    ctx.beginPath();
    if (alert.kind === "outlier" && alert.observed != null) {
      ctx.setLineDash([]);
      ctx.arc(x, plot.valToPos(alert.observed, "y", true), 6 * scale, 0, 2 * Math.PI);
    } else {
      ctx.setLineDash([5 * scale, 4 * scale]);
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
    }
    ctx.stroke();
  }
  ctx.restore();
}

function drawSeries(parent, response, alerts, timed, events) {
  const { series, forecast } = response;
  const rows = series.x.map((x, i) => [x, series.lower[i], series.upper[i], series.mean[i], series.y[i]]);
  forecastPlaces(response, timed, events).forEach((x, i) =>
    rows.push([x, null, null, null, null, forecast.lower[i], forecast.upper[i], forecast.mean[i]]));
  alerts.filter((alert) => alert.x > series.x.at(-1)).forEach((alert) => rows.push([alert.x]));
  rows.sort((a, b) => a[0] - b[0]);
  const ahead = forecast.x.length > 0;
  const ink = colour("ink");
  const lines = [
    edge("Lower", "model"),
    edge("Upper", "model"),
    { label: "Expected", stroke: colour("model"), width: rows.length > 1500 ? 0.75 : 1.25, spanGaps: true },
    { label: "Observed", stroke: ink, paths: () => null,
      points: { show: true, size: rows.length > 1500 ? 2 : 3.5, width: 0, fill: ink } },
  ];
  if (ahead) {
    lines.push(
      { ...edge("Lower", "forecast"), class: "ahead" },
      { ...edge("Upper", "forecast"), class: "ahead" },
      { label: "Forecast", stroke: colour("forecast"), width: 2, points: { show: forecast.x.length < 3, size: 6 } });
  }
  draw(parent, 300, timed, {
    series: lines,
    bands: ahead ? [band(1, 2, "model"), band(5, 6, "forecast")] : [band(1, 2, "model")],
    scales: { y: { range: ahead ? range([4, 7], [1, 2, 5, 6]) : range([4], [1, 2]) } },
    hooks: { draw: [(plot) => drawAlerts(plot, alerts)] },
  }, Array.from({ length: lines.length + 1 }, (unused, column) => rows.map((row) => row[column] ?? null)));
}

function drawPath(parent, { x, timed }, { mean, sd }) {
  const end = (sign) => mean.map((value, i) => (value == null || sd[i] == null ? null : value + sign * report.quantile * sd[i]));
  draw(parent, 140, timed, {
    series: [edge("Lower", "model"), edge("Upper", "model"),
      { label: "Mean", stroke: colour("model"), width: 1.5, points: { show: x.length < 3, size: 6 } }],
    bands: [band(1, 2, "model")],
    // A regressor that is idle for long keeps its vague prior, which must not set the range.
    scales: { y: { range: range([], [1, 2, 3], (i) => !(sd.at(-1) > 0 && sd[i] > 100 * sd.at(-1))) } },
    legend: { show: false },
  }, [x, end(-1), end(1), mean]);
}

/** Errors in units of the interval's half-width. The outer bins hold everything beyond ±2. */
function drawHistogram(parent, bins) {
  const width = 4 / (bins.length - 2);
  const total = bins.reduce((sum, bin) => sum + bin, 0);
  const x = bins.map((bin, i) => (i - bins.length / 2 + 0.5) * width);
  const shares = (inside) => bins.map((bin, i) => (Math.abs(x[i]) < 1 === inside ? (100 * bin) / total : null));
  const normal = x.map((at) => (100 * width * report.quantile * Math.exp(-((at * report.quantile) ** 2) / 2)) / Math.sqrt(2 * Math.PI));
  const bars = (name) => ({ fill: `${colour(name)}99`, width: 0, paths: uPlot.paths.bars({ size: [0.88] }) });
  draw(parent, 150, false, {
    axes: [axis({ size: 36, splits: () => [-1, 0, 1], values: () => ["lower", "mean", "upper"] }), valueAxis("%")],
    series: [bars("model"), bars("outlier"), { stroke: colour("ink"), width: 1, dash: [4, 3], paths: uPlot.paths.spline() }],
    scales: { x: { time: false, range: [-2.3, 2.3] }, y: { range: (plot, low, high) => [0, 1.05 * high] } },
    legend: { show: false },
    cursor: { show: false },
  }, [x, shares(true), shares(false), normal]);
}

function drawCoverage(parent, [x, shares], timed) {
  draw(parent, 150, timed, {
    suffix: "%",
    series: [
      { stroke: colour("ink"), width: 1, dash: [4, 3] },
      { stroke: colour("model"), width: 1.5, points: { show: true, size: 4, fill: colour("model") } }],
    scales: { y: { range: (plot, low) => [Math.max(0, low - 5), 101] } },
    legend: { show: false },
    cursor: { show: false },
  }, [x, x.map(() => 100 * report.level), shares]);
}

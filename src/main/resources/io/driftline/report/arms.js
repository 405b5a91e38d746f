// A bandit's arms over time.

const armColour = (index) => colour(`arm-${index + 1}`);

function drawArms(parent, names, { x, timed, lines }, options) {
  draw(parent, 200, timed, {
    series: names.map((name, i) =>
      ({ label: name, stroke: armColour(i), width: 1.75, spanGaps: true, points: { show: true, size: 4, fill: armColour(i) } })),
    legend: { show: false },
    cursor: { show: false },
    ...options,
  }, [x, ...lines]);
}

function showArms(arms, entry) {
  if (!arms.names) return;
  const { names, counts, decisions, shares } = arms;
  const expected = arms.expected[entry];
  const section = card(detail, "arms", "Arms");
  section.append(element("ul", { className: "arms" }, ...names.map((name, i) => {
    const swatch = element("i", {});
    swatch.style.background = `var(--arm-${i + 1})`;
    return element("li", {}, swatch, element("b", {}, name), decisions ? ` ${percent(counts[i], decisions)}` : null);
  })));
  if (arms.more) section.append(note(`The ${names.length} most played are shown.`));
  const panel = (title, chart, absent, about) =>
    element("div", {}, element("h4", {}, title), note(chart?.x.length ? about : absent));
  const panels = [
    panel("Share of the decisions", shares, "The output has no decisions for this key.",
      `Of ${count(decisions)} decisions, ${count(shares.stride)} at a time.`),
    panel("Expected reward", expected, "The output has no intervals that name an arm.",
      "What the model expected of each arm, in the contexts where it was played."),
  ];
  section.append(element("div", { className: "halves" }, ...panels));
  if (shares.x.length) drawArms(panels[0], names, shares, { suffix: "%", scales: { y: { range: [0, 100] } } });
  if (expected?.x.length) drawArms(panels[1], names, expected, {});
}

// Draws one pair's window. Prices become numbers here only to be placed; every price that is
// written out, except on the axis, is the appliance's own text.
"use strict";

const drawPlot = (() => {
  let chart = null;
  let marks = [];
  let shown = null;

  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  const points = (series) => series.map((point) => point.split(" "));
  const at = (ms, price) => ({ x: Number(ms), y: price === undefined ? NaN : Number(price), text: price });

  // The scale widens to include a nearby strike. The nearest one outside is labelled at the edge.
  function frame(pair, prices) {
    const tick = Number(pair.tick);
    const centre = Number(pair.price ?? prices[0] ?? 0);
    let low = Math.min(centre, ...prices);
    let high = Math.max(centre, ...prices);
    const reach = Math.max(high - low, 12 * tick);
    const strikes = pair.strikes.map((strike) => ({ ...strike, y: Number(strike.strike) }));
    for (const { y } of strikes.filter((strike) => Math.abs(strike.y - centre) <= reach)) {
      low = Math.min(low, y);
      high = Math.max(high, y);
    }
    const step = tick * Math.ceil((high - low + 2 * tick) / tick / 8);
    const min = Math.floor((low - tick * 0.99) / step) * step;
    const max = Math.ceil((high + tick * 0.99) / step) * step;
    const beyond = (strike, arrow, y) => strike &&
      { held: strike.held, y, isBeyond: true, label: `${arrow} ${strike.strike}, ${Math.round(Math.abs(strike.y - centre) / tick)} ticks` };
    return {
      min, max, step,
      marks: [
        ...strikes.filter(({ y }) => y >= min && y <= max).map(({ held, y, strike }) => ({ held, y, label: strike })),
        beyond(strikes.find(({ y }) => y > max), "\u2191", max),
        beyond(strikes.findLast(({ y }) => y < min), "\u2193", min),
      ].filter(Boolean),
    };
  }

  const strikeLines = {
    id: "strikes",
    beforeDatasetsDraw({ ctx, chartArea, scales }) {
      for (const mark of marks.filter(({ isBeyond }) => !isBeyond)) {
        const y = scales.y.getPixelForValue(mark.y);
        ctx.save();
        ctx.strokeStyle = colour(mark.held ? "warn" : "muted");
        ctx.lineWidth = mark.held ? 1.5 : 1;
        ctx.setLineDash([6, 4]);
        ctx.beginPath();
        ctx.moveTo(chartArea.left, y);
        ctx.lineTo(chartArea.right, y);
        ctx.stroke();
        ctx.restore();
      }
    },
    afterDatasetsDraw({ ctx, chartArea, scales }) {
      for (const mark of marks) {
        const y = Math.max(scales.y.getPixelForValue(mark.y) - 4, chartArea.top + 13);
        ctx.save();
        ctx.font = "600 12px system-ui, sans-serif";
        ctx.lineWidth = 4;
        ctx.strokeStyle = colour("panel");
        ctx.fillStyle = colour(mark.held ? "warn" : "muted");
        ctx.strokeText(mark.label, chartArea.left + 4, y);
        ctx.fillText(mark.label, chartArea.left + 4, y);
        ctx.restore();
      }
    },
  };

  function make(canvas) {
    const places = () => (shown.tick.split(".")[1] ?? "").length;
    const line = { type: "line", pointRadius: 0, pointHitRadius: 4, borderWidth: 0 };
    return new Chart(canvas, {
      type: "scatter",
      plugins: [strikeLines],
      data: {
        datasets: [
          { ...line, label: "Fixing", borderWidth: 2.5, segment: { borderDash: ({ p1 }) => (p1.raw?.tier === "1" ? undefined : [2, 3]) } },
          { label: "Trades", borderWidth: 0, pointRadius: ({ raw }) => Math.min(2 + Math.sqrt(raw?.lots ?? 0) / 2, 9) },
          { ...line, label: "Bid", stepped: "before" },
          { ...line, label: "Ask", stepped: "before", fill: "-1" },
        ],
      },
      options: {
        animation: false,
        maintainAspectRatio: false,
        parsing: false,
        scales: {
          x: { type: "linear", min: 0, ticks: { maxRotation: 0, callback: (ms) => chicagoTime(shown.start_ms + ms) } },
          y: { position: "right", ticks: { callback: (price) => price.toFixed(places()) } },
        },
        plugins: {
          legend: { display: false },
          tooltip: {
            displayColors: false,
            callbacks: {
              title: ([item]) => chicagoTime(shown.start_ms + item.raw.x),
              label: ({ dataset, raw }) => `${dataset.label} ${raw.text}${raw.lots ? `, ${raw.lots} lots` : ""}`,
            },
          },
        },
      },
    });
  }

  return (canvas, pair) => {
    shown = pair;
    chart ??= make(canvas);
    const [running, dots, bids, asks] = chart.data.datasets;
    running.data = points(pair.running).map(([ms, price, tier]) => ({ ...at(ms, price), tier }));
    dots.data = points(pair.dots).map(([ms, price, lots]) => ({ ...at(ms, price), lots: Number(lots) }));
    bids.data = points(pair.quotes).map(([ms, bid]) => at(ms, bid));
    asks.data = points(pair.quotes).map(([ms, , ask]) => at(ms, ask));
    running.borderColor = colour("open");
    dots.backgroundColor = colour("dot");
    asks.backgroundColor = colour("band");

    const prices = chart.data.datasets.flatMap(({ data }) => data.map(({ y }) => y)).filter(Number.isFinite);
    const framed = frame(pair, prices);
    marks = framed.marks;
    const { x, y } = chart.options.scales;
    x.max = pair.end_ms - pair.start_ms;
    x.ticks.stepSize = 1000 * Math.ceil(x.max / (canvas.parentNode.clientWidth < 500 ? 3000 : 6000));
    y.min = framed.min;
    y.max = framed.max;
    y.ticks.stepSize = framed.step;
    for (const axis of [x, y]) {
      axis.ticks.color = colour("muted");
      axis.grid.color = `${colour("rule")}88`;
    }
    chart.update();
  };
})();

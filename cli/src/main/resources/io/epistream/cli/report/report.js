// Draws the charts that Chart.java describes. Users' text reaches the page only as textContent or on a canvas.
(() => {
  "use strict";

  // Okabe and Ito's palette and the viridis scale, both made for colour-blind readers.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
  const DASHES = [[], [], [10, 4], [3, 3], [], [10, 4], [3, 3]];
  const SCALE = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
  const INK = "#1c2530";
  const HEIGHT = 300;
  const ROW_HEIGHT = 14;
  const MOST_ROWS_NAMED = 70;
  const DAY_MILLIS = 86400000;

  const figure = (value) => {
    if (value == null) return "–";
    if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(2);
    return value.toLocaleString("en", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });
  };
  const tick = (value) => (Math.abs(value) >= 1e6 ? value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 }) : figure(value));
  const dateOf = (chart, day) => new Date(Date.parse(chart.startDate) + (day - 1) * DAY_MILLIS).toISOString().split("T")[0];
  // Names that are alike differ at one end or the other.
  const shorten = (name, letters) => (name.length > letters ? name.slice(0, letters / 2) + "…" + name.slice(1 - letters / 2) : name);
  const count = (length, first) => Array.from({ length }, (_, i) => first + i);
  const yAxis = (label) => ({ label, size: 70, values: (_, ticks) => ticks.map(tick) });
  const fromZero = (_, min, max) => [Math.min(0, min * 1.1), max > 0 ? max * 1.1 : min < 0 ? 0 : 1];

  /** An axis with a name at each whole number, thinned out to what fits. */
  function namedAxis(label, names, pixels) {
    const step = Math.ceil((names.length * Math.min(90, 14 + 8 * Math.max(...names.slice(0, 500).map((name) => name.length)))) / pixels);
    const letters = Math.max(10, Math.floor((pixels * step) / names.length / 8));
    return {
      label,
      grid: { show: false },
      splits: () => count(names.length, 0).filter((i) => i % step === 0),
      filter: (_, ticks) => ticks,
      values: (_, ticks) => ticks.map((i) => shorten(names[i], letters)),
    };
  }

  /** The rows of a tall chart, each with its name if there is room. */
  function rowAxis(label, names) {
    const step = Math.ceil(names.length / MOST_ROWS_NAMED);
    const shown = names.map((name) => shorten(name, 24));
    return {
      ...namedAxis(label, names, 1),
      size: 30 + 7 * Math.max(...shown.map((name) => name.length)),
      splits: () => count(names.length, 0).filter((i) => i % step === 0),
      values: (_, ticks) => ticks.map((i) => shown[i]),
    };
  }

  function paint(plot, draw) {
    const { ctx } = plot;
    ctx.save();
    ctx.font = 12 * uPlot.pxRatio + "px system-ui, sans-serif";
    ctx.textBaseline = "top";
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([]);
    ctx.beginPath();
    ctx.rect(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
    ctx.clip();
    draw(ctx, (x) => plot.valToPos(x, "x", true), (y) => plot.valToPos(y, "y", true), plot.bbox);
    ctx.restore();
  }

  /** Writes beside x, on whichever side has room. */
  function write(ctx, box, text, x, row) {
    const gap = 4 * uPlot.pxRatio;
    const fits = x + gap + ctx.measureText(text).width < box.left + box.width;
    ctx.textAlign = fits ? "left" : "right";
    ctx.fillStyle = INK;
    ctx.fillText(text, fits ? x + gap : x - gap, box.top + (2 + 15 * row) * uPlot.pxRatio);
  }

  function shadeSpans(chart, plot) {
    paint(plot, (ctx, x, _, box) => {
      chart.spans.forEach((span, i) => {
        ctx.fillStyle = COLOURS[(i + 4) % COLOURS.length] + "26";
        span.days.forEach(({ from, to }) => ctx.fillRect(x(from - 0.5), box.top, x(to + 0.5) - x(from - 0.5), box.height));
      });
    });
  }

  function drawLabels(chart, plot) {
    paint(plot, (ctx, x, _, box) => {
      chart.spans.forEach((span, i) => span.days.length && write(ctx, box, span.label, Math.max(box.left, x(span.days[0].from)), i + 1));
      ctx.strokeStyle = INK;
      ctx.setLineDash([4, 4]);
      let taken = -Infinity;
      for (const mark of chart.marks) {
        // A mark that would write over the one before it is left out.
        if (x(mark.x) < taken) continue;
        taken = x(mark.x) + ctx.measureText(mark.label + "  ").width;
        ctx.beginPath();
        ctx.moveTo(x(mark.x), box.top);
        ctx.lineTo(x(mark.x), box.top + box.height);
        ctx.stroke();
        write(ctx, box, mark.label, x(mark.x), 0);
      }
    });
  }

  function lines(chart) {
    const xs = chart.x ?? count(Math.max(...chart.series.map((series) => series.values.length)), 1);
    const nameOf = (x) => (chart.overDates ? dateOf(chart, x) : chart.startDate ? `${dateOf(chart, x)} (day ${x})` : String(x));
    const hasCounts = chart.series.some(({ style }) => style === "points");
    const series = chart.series.map(({ label, colour, style }) => ({
      label: shorten(label, 70),
      // A line's own dots would hide the counts.
      ...(hasCounts && { points: { show: false } }),
      stroke: COLOURS[colour] + (style === "edge" ? "66" : ""),
      width: style === "edge" ? 1 : 2,
      dash: style === "line" ? DASHES[colour] : [],
      value: (_, value) => figure(value),
      ...(style === "points" && { paths: () => null, points: { show: true, size: 5, fill: COLOURS[colour] } }),
    }));
    const options = {
      scales: { x: { time: false }, y: { range: (_, min, max) => fromZero(_, min, Math.max(max, chart.top ?? max)) } },
      axes: [
        { label: chart.xLabel, space: 100, values: (_, ticks) => ticks.map((x) => (!chart.startDate ? tick(x) : Number.isInteger(x) ? dateOf(chart, x) : "")) },
        yAxis(chart.yLabel),
      ],
      series: [{ label: chart.xLabel, value: (_, x) => (x == null ? "–" : nameOf(x)) }, ...series],
      bands: chart.bands.map(([high, low]) => ({ series: [high + 1, low + 1], fill: COLOURS[chart.series[high].colour] + "2e" })),
      hooks: { drawClear: [(plot) => shadeSpans(chart, plot)], draw: [(plot) => drawLabels(chart, plot)] },
    };
    return [options, [xs, ...chart.series.map(({ values }) => xs.map((_, i) => values[i] ?? null))]];
  }

  function drawBars(chart, plot) {
    const width = 0.7 / chart.series.length;
    paint(plot, (ctx, x, y) => {
      ctx.strokeStyle = INK;
      chart.series.forEach((series, place) => {
        series.values.forEach((value, i) => {
          if (value == null || !plot.series[place + 1].show) return;
          const left = i - 0.35 + place * width;
          ctx.fillStyle = COLOURS[series.colour];
          ctx.fillRect(x(left), y(0), x(left + width * 0.95) - x(left), y(value) - y(0));
          if (series.low?.[i] == null) return;
          ctx.beginPath();
          ctx.moveTo(x(left + width / 2), y(series.low[i]));
          ctx.lineTo(x(left + width / 2), y(series.high[i]));
          ctx.stroke();
        });
      });
    });
  }

  function bars(chart, width) {
    const all = chart.series.flatMap((series) => [series.values, series.low ?? [], series.high ?? []].flat());
    const options = {
      cursor: { drag: { x: false }, points: { show: false } },
      scales: {
        x: { time: false, range: [-0.5, chart.xNames.length - 0.5] },
        y: { range: () => fromZero(null, Math.min(...all), Math.max(...all)) },
      },
      axes: [namedAxis(chart.xLabel, chart.xNames, width - 100), yAxis(chart.yLabel)],
      series: [
        { label: chart.xLabel, value: (_, i) => chart.xNames[i] ?? "–" },
        ...chart.series.map(({ label, colour }) => ({
          label,
          stroke: COLOURS[colour],
          fill: COLOURS[colour],
          paths: () => null,
          points: { show: false },
          value: (_, value) => figure(value),
        })),
      ],
      hooks: { draw: [(plot) => drawBars(chart, plot)] },
    };
    return [options, [count(chart.xNames.length, 0), ...chart.series.map((series) => series.values)]];
  }

  function shade(share) {
    const at = Math.min(0.999999, share) * (SCALE.length - 1);
    const below = Math.floor(at);
    return `rgb(${SCALE[below].map((part, i) => Math.round(part + (at - below) * (SCALE[below + 1][i] - part)))})`;
  }

  function cells(chart, width) {
    const { values, label, low: [low], high: [high] } = chart.series[0];
    const columns = chart.xNames.length;
    const draw = (plot) =>
      paint(plot, (ctx, x, y) => {
        values.forEach((value, i) => {
          const [column, row] = [i % columns, Math.floor(i / columns)];
          ctx.fillStyle = value == null ? "#ffffff" : shade(high > low ? (value - low) / (high - low) : 0);
          ctx.fillRect(x(column - 0.5), y(row + 0.5), x(1) - x(0) + 1, y(0) - y(1) + 1);
        });
        ctx.fillStyle = "#ffffff";
        for (const [row, from, to] of chart.underlines ?? []) {
          ctx.fillRect(x(from - 0.5), y(row - 0.5) - 2 * uPlot.pxRatio, x(to) - x(from), 1.5 * uPlot.pxRatio);
        }
      });
    const readOut = (plot, column) => {
      const row = plot.cursor.top >= 0 ? Math.round(plot.posToVal(plot.cursor.top, "y")) : -1;
      return column == null || chart.yNames[row] == null
        ? { [chart.xLabel]: "–", [chart.yLabel]: "–", [label]: "–" }
        : { [chart.xLabel]: chart.xNames[column], [chart.yLabel]: chart.yNames[row], [label]: figure(values[row * columns + column]) };
    };
    const caption = document.createElement("div");
    const showValues = (plot) => {
      caption.textContent = Object.entries(readOut(plot, plot.cursor.idx)).map((pair) => pair.join(": ")).join(" · ");
    };
    const addScale = (plot) => {
      const scale = document.createElement("div");
      const bar = document.createElement("span");
      bar.style.background = `linear-gradient(to right, ${SCALE.map((colour) => `rgb(${colour})`)})`;
      scale.className = caption.className = "scale";
      scale.append(figure(low), bar, figure(high), chart.namesEveryRow ? " " + label.toLowerCase() : "");
      plot.root.append(scale, caption);
    };
    const options = {
      ...(chart.namesEveryRow && { height: 100 + Math.max(100, ROW_HEIGHT * Math.min(MOST_ROWS_NAMED, chart.yNames.length)) }),
      legend: { show: false },
      cursor: { drag: { x: false }, points: { show: false } },
      scales: { x: { time: false, range: [-0.5, columns - 0.5] }, y: { range: [-0.5, chart.yNames.length - 0.5] } },
      axes: [
        namedAxis(chart.xLabel, chart.xNames, width - 100),
        chart.namesEveryRow ? rowAxis(chart.yLabel, chart.yNames) : { ...namedAxis(chart.yLabel, chart.yNames, 2 * HEIGHT), size: 90 },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: { draw: [draw], init: [addScale], setCursor: [showValues] },
    };
    return [options, [count(columns, 0), Array(columns).fill(0)]];
  }

  const charts = JSON.parse(document.getElementById("charts").textContent);
  const show = (holder, chart) => {
    const [options, data] = { lines, bars, cells }[chart.kind](chart, holder.clientWidth);
    const plot = new uPlot({ width: holder.clientWidth, height: HEIGHT, padding: [10, 45, 0, 0], ...options }, data, holder);
    addEventListener("resize", () => holder.clientWidth && plot.setSize({ width: holder.clientWidth, height: plot.height }));
  };
  document.querySelectorAll(".chart").forEach((holder, i) => {
    // A folded chart has no width until it is opened.
    const folded = holder.closest("details");
    if (folded) folded.addEventListener("toggle", () => show(holder, charts[i]), { once: true });
    else show(holder, charts[i]);
  });
})();

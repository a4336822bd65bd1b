// Draws the kernels' ratios as two panels of bars. The chart has its own background, so it reads on any page.
import { geometricMean } from "../support/statistics.js";
import { ratio } from "./text.js";

const WIDTH = 800;
const MARGIN = 24;
const TOP = 104;
const ROW = 21;
const BAR = 13;
/** A panel shows the ratios from 0 to this. A longer bar is cut, and ends in a point. */
const LONGEST = 2;
/** The length of a bar whose ratio is 1. */
const UNIT = 132;

const PANELS = [
  { title: "÷ hand-written JavaScript", left: 150, timesOf: (row) => row.byHand, style: "hand" },
  { title: "÷ ReScript", left: 474, timesOf: (row) => row.rescript, style: "peer" },
];

const STYLE = `
    svg { --page: #ffffff; --ink: #1f2328; --quiet: #59636e; --rule: #d1d9e0; --hand: #2f6fd0; --peer: #12866f; }
    @media (prefers-color-scheme: dark) {
      svg { --page: #0d1117; --ink: #f0f6fc; --quiet: #9ea7b3; --rule: #3d444d; --hand: #5c9bf5; --peer: #35b597; }
    }
    text { font: 13px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: var(--ink); }
    .page { fill: var(--page); stroke: var(--rule); }
    .title { font-size: 17px; }
    .title, .strong { font-weight: 600; }
    .quiet { fill: var(--quiet); }
    .figure { font-size: 12px; }
    .clearing { fill: var(--page); }
    .rule { stroke: var(--rule); }
    .parity { stroke: var(--quiet); stroke-dasharray: 3 3; }
    .hand { fill: var(--hand); }
    .peer { fill: var(--peer); }`;

const text = (x, y, style, words, anchor = "start") =>
  `<text x="${x}" y="${y}" class="${style}" text-anchor="${anchor}">${words}</text>`;

const baseline = (top) => top + BAR - 2;

function bar({ left, style }, top, value) {
  if (value === undefined) return [text(left + 6, baseline(top), "figure quiet", "ReScript overflows")];
  const length = Math.round(Math.min(value, LONGEST) * UNIT);
  const end = value > LONGEST ? `l6 ${BAR / 2}l-6 ${BAR / 2}` : `v${BAR}`;
  return [
    // Keeps the dashed line out of the figure.
    `<rect class="clearing" x="${left + length + 2}" y="${top}" width="34" height="${BAR}"/>`,
    `<path class="${style}" d="M${left} ${top}h${length}${end}H${left}z"/>`,
    text(left + length + (value > LONGEST ? 11 : 6), baseline(top), "figure", ratio(value)),
  ];
}

function panel(settings, rows, meanTop) {
  const { title, left, timesOf } = settings;
  const values = rows.map((row) => timesOf(row).ratio);
  const finished = values.filter((value) => value !== undefined);
  const bottom = meanTop + ROW;
  return [
    text(left, TOP - 16, "strong", title),
    `<path class="rule" d="M${left} ${TOP - 6}V${bottom}"/>`,
    `<path class="parity" d="M${left + UNIT} ${TOP - 6}V${bottom}"/>`,
    text(left + UNIT, bottom + 16, "figure quiet", "1 = the same time", "middle"),
    ...values.flatMap((value, index) => bar(settings, TOP + index * ROW, value)),
    ...bar(settings, meanTop, finished.length > 0 ? geometricMean(finished) : undefined),
  ];
}

export function drawChart(kernels) {
  const rows = kernels.toSorted((a, b) => a.byHand.ratio - b.byHand.ratio);
  const meanTop = TOP + rows.length * ROW + 10;
  const height = meanTop + ROW + 36;
  const labelRight = PANELS[0].left - 10;
  const elements = [
    "<title>The run time of Nuloop's output, divided by that of hand-written JavaScript and of ReScript</title>",
    `<style>${STYLE}\n  </style>`,
    `<rect class="page" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8"/>`,
    text(MARGIN, 34, "title", "Run time of Nuloop's output"),
    text(MARGIN, 55, "quiet", "Median ratio of interleaved pairs. A shorter bar is faster."),
    ...rows.map(({ name }, index) => text(labelRight, baseline(TOP + index * ROW), "name", name, "end")),
    `<path class="rule" d="M${MARGIN} ${meanTop - 9}H${WIDTH - MARGIN}"/>`,
    text(labelRight, baseline(meanTop), "strong", "geometric mean", "end"),
    ...PANELS.flatMap((settings) => panel(settings, rows, meanTop)),
  ];
  const size = `width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img">\n  ${elements.join("\n  ")}\n</svg>\n`;
}

// Draws each engine's mean speed as a bar chart in SVG.

import { formatRatio } from "./report.js";

const [width, labelWidth, valueWidth, rowHeight, top] = [640, 160, 64, 30, 44];

export function drawChart(title, speeds) {
  const bars = Object.entries({ "lua5.4": 1, ...speeds }).sort(([, a], [, b]) => b - a);
  const scale = (width - labelWidth - valueWidth) / bars[0][1];
  const rows = bars.map(([engine, speed], index) => {
    const y = top + index * rowHeight;
    const length = Math.max(speed * scale, 1);
    return `  <text x="${labelWidth - 10}" y="${y + 16}" text-anchor="end">${engine}</text>
  <rect x="${labelWidth}" y="${y}" width="${length.toFixed(1)}" height="22" rx="2" fill="${engine.startsWith("Moonlift") ? "#4353d9" : "#a9b0bd"}"/>
  <text x="${(labelWidth + length + 8).toFixed(1)}" y="${y + 16}">${formatRatio(speed)}</text>`;
  });
  const height = top + bars.length * rowHeight + 8;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="14" fill="#1f2430">
  <title>${title}</title>
  <rect width="100%" height="100%" fill="#fff"/>
  <text x="16" y="26" font-weight="bold">${title}</text>
${rows.join("\n")}
</svg>
`;
}

// Bars in groups, each group to its own scale, as SVG.
const [WIDTH, LABEL, BAR, LINE] = [680, 110, 480, 20];

/** `groups` is `[[title, [[name, value], ...]], ...]`. The first bar of each stands out. */
export function chart(groups) {
  const shapes = [];
  let y = 0;
  for (const [title, bars] of groups) {
    shapes.push(`<text x="12" y="${(y += LINE + 10)}" font-weight="bold">${title.replaceAll("`", "")}</text>`);
    const largest = Math.max(...bars.map(([, value]) => value));
    for (const [at, [name, value]] of bars.entries()) {
      const width = Math.max(1, Math.round((value / largest) * BAR));
      shapes.push(
        `<text x="12" y="${(y += LINE)}">${name}</text>`,
        `<rect x="${LABEL}" y="${y - 12}" width="${width}" height="15" fill="${at ? "#a1a1aa" : "#4f46e5"}"/>`,
        `<text x="${LABEL + width + 6}" y="${y}">${Number(value.toPrecision(3))}</text>`,
      );
    }
  }
  const frame = `xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + LINE}" font-family="sans-serif" font-size="13"`;
  return `<svg ${frame}>\n<rect width="100%" height="100%" fill="#fff"/>\n${shapes.join("\n")}\n</svg>\n`;
}

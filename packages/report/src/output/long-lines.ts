/** A path of many straight segments, as Plot writes a curve or a band. */
const LONG_LINE = /<path d="M([-\d.,L]{100,})(Z?)"/g;
/** No figure reaches this far left, so a path that starts there is a stand-in. */
const FAR_LEFT = -987_654_321;

/**
 * The SVG with a short stand-in for each long line. When svg-to-pdfkit draws one on `document`, the
 * line itself is written. That gives the same bytes, without the library's geometry of each segment.
 */
export function withStandIns(svg: string, document: PDFKit.PDFDocument): string {
  const lines: string[] = [];
  const [moveTo, lineTo] = [document.moveTo.bind(document), document.lineTo.bind(document)];
  document.moveTo = (x, y) => (x === FAR_LEFT ? document.addContent(lines[y]) : moveTo(x, y));
  document.lineTo = (x, y) => (x === FAR_LEFT ? document : lineTo(x, y));
  return svg.replace(LONG_LINE, (path, points: string, closing: string) => {
    const line = operators(points);
    if (line === undefined) return path;
    return `<path d="M${FAR_LEFT},${lines.push(line) - 1}L${FAR_LEFT},-1${closing}"`;
  });
}

/** Undefined for a line of no length, which the library treats in a way of its own. */
function operators(text: string): string | undefined {
  const numbers = text.split(/[,L]/).map((one) => Math.round(Number(one) * 1e6) / 1e6);
  if (numbers.every((value, at) => value === numbers[at % 2])) return undefined;
  let line = `${numbers[0]} ${numbers[1]} m`;
  for (let at = 2; at < numbers.length; at += 2) line += `\n${numbers[at]} ${numbers[at + 1]} l`;
  return line;
}

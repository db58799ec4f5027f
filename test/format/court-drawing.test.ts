import { describe, expect, it } from 'vitest';
import { distanceOutside } from '../../src/model/area.js';
import { drawCourt, svgPath, svgViewBox } from '../../src/format/court-drawing.js';

function distanceToSegment(a, b, x, y) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(1, Math.max(0, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(a.x + along * dx - x, a.y + along * dy - y);
}

const distanceToPaint = ({ lines }, x, y) =>
  Math.min(...lines.flatMap((line) => line.slice(1).map((end, i) => distanceToSegment(line[i], end, x, y))));

describe('drawCourt', () => {
  it.each([
    ['basketball', 'the far corner', 28, 15],
    ['basketball', 'the top of the three-point arc', 8.325, 7.5],
    ['basketball', 'the far three-point arc', 28 - 1.575 - 6.75 * 0.6, 7.5 + 6.75 * 0.8],
    ['basketball', 'the corner three', 1, 0.9],
    ['basketball', 'the corner of the key', 5.8, 9.95],
    ['basketball', 'the centre circle', 15.8, 7.5],
    ['rugby', 'the corner of the far key', 26.25, 11.5],
    ['tennis', 'the singles line', 20, 1.37],
    ['tennis', 'the service line', 5.485, 3],
    ['tennis', 'the net', 11.885, 0.5],
  ])('paints %s with %s', (court, _, x, y) => {
    expect(distanceToPaint(drawCourt({ court, anchors: [] }), x, y)).toBeLessThan(0.003);
  });

  it.each(['basketball', 'rugby', 'tennis'])('keeps the lines of %s on its floor', (court) => {
    const { area, lines, zones } = drawCourt({ court, anchors: [] });
    const outside = [...lines, ...zones].flat().map((point) => distanceOutside(area, point));
    expect(Math.max(...outside)).toBeLessThan(1e-9);
  });

  it('shows the run-off of a tennis court, and anchors beyond it', () => {
    const { view } = drawCourt({ court: 'tennis', anchors: [{ id: 'A', x: 40, y: 0, z: 2 }] });
    expect(view.minX).toBeLessThan(-6.4);
    expect(view.maxX).toBeGreaterThan(40);
  });

  it("outlines the anchors' area where there is no court, with y up in SVG", () => {
    const anchors = [
      { id: 'A', x: -1, y: 1, z: 2 },
      { id: 'B', x: 9, y: 4, z: 2 },
    ];
    const { lines, area } = drawCourt({ anchors });
    expect(svgPath(lines)).toBe('M-1 -1L9 -1L9 -4L-1 -4L-1 -1');
    expect(svgViewBox(area)).toBe('-1 -4 10 3');
  });

  it('has something to show with neither court nor anchors', () => {
    expect(svgViewBox(drawCourt({ anchors: [] }).view)).toBe('-10 -10 20 20');
  });
});

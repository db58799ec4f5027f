import { describe, expect, it } from 'vitest';
import { formatClock, numberAxis, timeAxis } from '../../../src/sinks/html/axis.js';
import { html } from '../../../src/sinks/html/markup.js';
import { pathData } from '../../../src/sinks/html/path-data.js';
import { formatNumber } from '../../../src/sinks/html/table.js';

const labels = ({ ticks }) => ticks.map(({ label }) => label).join(' ');

describe('html', () => {
  it('escapes text once, however deeply it is nested', () => {
    const items = ['<b>', `"'&`].map((text) => html`<i>${text}</i>`);
    expect(html`<p>${items}</p>`.text).toBe('<p><i>&#60;b&#62;</i><i>&#34;&#39;&#38;</i></p>');
  });

  it('keeps a zero, and leaves no trace of false or nothing', () => {
    expect(html`${[0, false, null, undefined]}`.text).toBe('0');
  });
});

describe('axes', () => {
  it.each([
    [0, 4.7, '0 1 2 3 4 5'],
    [-0.12, 0.3, '-0.2 -0.1 0 0.1 0.2 0.3'],
    [0, 0, '0 0.2 0.4 0.6 0.8 1'],
  ])('span %d to %d in round steps', (min, max, expected) => {
    expect(labels(numberAxis(min, max, 'm'))).toBe(expected);
  });

  it('mark Unix time with the time since the start', () => {
    expect(labels(timeAxis(1.8e9, 1.8e9 + 2400, 4))).toBe('0:00 10:00 20:00 30:00 40:00');
    expect([59.6, 3725, -90].map(formatClock)).toEqual(['1:00', '1:02:05', '-1:30']);
  });
});

it('writes a path in relative steps that do not drift, lifted at a gap', () => {
  const points = [0, 0.4, 0.8, 1.2, 1.6].map((x) => ({ x, y: -x }));
  expect(pathData([...points, undefined, { x: 7, y: 7 }], 0)).toBe('M0 0l0 0 1-1 1-1M7 7l0 0');
});

it('shows a dash for a number that is not known, and no negative zero', () => {
  expect([1234.56, -0.01, undefined, NaN].map((value) => formatNumber(value, 1))).toEqual([
    '1,234.6',
    '0.0',
    '–',
    '–',
  ]);
});

import { describe, expect, it } from 'vitest';
import { parseDwm1001Line } from '../../../src/sources/dwm1001/parse-line.js';

const ranges = [
  { anchor: '0C1A', anchorPosition: { x: -1, y: 0, z: 2.4 }, range: 6.1 },
  { anchor: 'D20B', anchorPosition: { x: 29, y: 0, z: 2.4 }, range: 24.5 },
];
const position = { x: 4.5, y: -0.25, z: 0.7 };
const CSV = 'DIST,2,AN0,0C1A,-1.00,0.00,2.40,6.10,AN1,D20B,29.00,0.00,2.40,24.50';
const TEXT = '0C1A[-1.00,0.00,2.40]=6.10 d20b[29.00,0.00,2.40]=24.50';

describe('parseDwm1001Line', () => {
  it.each([
    [`${CSV},POS,4.50,-0.25,0.70,61`, { kind: 'tag', ranges, position }],
    [`dwm> ${CSV}`, { kind: 'tag', ranges }],
    [`${TEXT} le_us=3100 est[4.50,-0.25,0.70,61]`, { kind: 'tag', ranges, position }],
    [`${TEXT} `, { kind: 'tag', ranges }],
    ['POS,4.50,-0.25,0.70,61', { kind: 'tag', ranges: [], position }],
    ['POS,1,8e0f,4.50,-0.25,0.70,61,x03', { kind: 'listener', tag: '8E0F', position }],
    [' 1) 8E0F[4.50,-0.25,0.70,61,x03]', { kind: 'listener', tag: '8E0F', position }],
    ['POS,1,8E0F,nan,nan,nan,0,x03', { kind: 'listener', tag: '8E0F' }],
    ['[000045.100 INF] loc_data: 2', { kind: 'shell', uptime: 45.1 }],
    ['dwm> lec', { kind: 'shell' }],
  ])('reads %s', (line, meaning) => expect(parseDwm1001Line(line)).toEqual(meaning));

  it.each([
    ['fewer anchors than it announces', CSV.replace('DIST,2', 'DIST,3')],
    ['a cut and repeated group', CSV.replace('AN1,D20B,29.00', 'AN1,D20B,29.AN1,D20B,29.00')],
    ['an anchor twice', `${TEXT} 0C1A[-1.00,0.00,2.40]=6.10`],
    ['a range cut before its decimals', CSV.slice(0, -4)],
    ['a range that runs into the next line', `${CSV.slice(0, -1)}${TEXT}`],
    ['a banner', 'Help : ? or help'],
  ])('takes a line with %s for junk', (_, line) => expect(parseDwm1001Line(line)).toBeUndefined());
});

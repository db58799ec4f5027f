import { describe, expect, it } from 'vitest';
import { assigned, lab } from '../../support/import-lab.js';

// A turn of 120 degrees about one axis.
const [SIN, COS] = [0.866025, 0.5];
const table = (header, row, count = 2) =>
  `${[header, ...Array.from({ length: count }, (_, i) => row(i))].join('\n').trimStart()}\n`;

async function truth(text, options) {
  const session = lab({ 'take.csv': text });
  const said = await session.run([''], { contents: assigned('truth'), ...options });
  return { said, rows: session.rows('truth').map(([, , ...pose]) => pose.join(' ')) };
}

describe('a table of truth with a quaternion', () => {
  const ros = (place, turn) =>
    `%time,${[...'xyz'].map((axis) => `field.${place}.${axis}`)},${[...'xyzw'].map((axis) => `field.${turn}.${axis}`)}`;
  const scalarLast = (i) => `${i},1,2,0.5,0,0,${SIN},${COS}`;
  const scalarFirst = (i) => `${i},1,2,0.5,${COS},0,0,${SIN}`;

  it.each([
    ['time,x,y,z,qx,qy,qz,qw', scalarLast],
    ['time,x,y,z,q0,q1,q2,q3', scalarFirst],
    ['# timestamp tx ty tz qx qy qz qw', (i) => scalarLast(i).replaceAll(',', ' ')],
    [
      '#timestamp [s],p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z []',
      scalarFirst,
    ],
    [ros('pose.pose.position', 'pose.pose.orientation'), (i) => scalarLast(i * 1e8)],
    [ros('transform.translation', 'transform.rotation'), (i) => scalarLast(i * 1e8)],
  ])('has a heading under %s', async (header, row) => {
    expect((await truth(table(header, row))).rows).toEqual(['1 2 120', '1 2 120']);
  });

  it('takes its columns by number, and its forward axis from a flag', async () => {
    const columns = { time: '1', x: '2', y: '3', qx: '5', qy: '6', qz: '7', qw: '8' };
    expect((await truth(table('', scalarLast), { columns, forward: '-y' })).rows[0]).toBe('1 2 30');
  });

  it('has no heading where the quaternion is all zeros', async () => {
    const text = table('time,x,y,z,qx,qy,qz,qw', (i) => `${i},1,2,0.5,0,0,0,0`);
    expect((await truth(text)).rows[0]).toBe('1 2 ');
  });

  it('is read with Y up if it travels along Z, and warns of a body that travels sideways', async () => {
    const text = table('time,x,y,z,qx,qy,qz,qw', (i) => `${i},1,0.5,${2 + i},0,1,0,0`, 30);
    const { rows, said } = await truth(text);
    expect(rows[1]).toMatch(/^1 -3 -?180$/);
    expect(said).toMatch(/Y up[^]*--forward -z/);
  });

  it("is not taken for a tag's fixes", async () => {
    const text = table('time,tx,ty,tz,qx,qy,qz,qw', scalarLast);
    await expect(lab({ 'run.csv': text }).run()).rejects.toThrow(/--holds/);
  });
});

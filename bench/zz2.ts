// @ts-nocheck
import fs from 'node:fs';
import { surveyRecording } from '../src/commands/survey/from-recording.js';
import { fitRigid } from '../src/math/rigid-fit.js';
import { rms } from '../src/math/statistics.js';
async function go(name, a, b, { bias = 0, known = 0, ath, drop = [] } = {}) {
  const D = '/work/shared/data/recordings/' + name + '/',
    O = '/tmp/sim_cut/';
  fs.rmSync(O, { recursive: true, force: true });
  fs.mkdirSync(O);
  const j = JSON.parse(fs.readFileSync(D + 'recording.json', 'utf8'));
  fs.writeFileSync(
    O + 'recording.json',
    JSON.stringify({ ...j, anchors: j.anchors.map((x, k) => (k < known ? x : { id: x.id, z: x.z })) }),
  );
  const t0 = +fs
    .readFileSync(D + 'ranges.csv', 'utf8')
    .split('\n')[1]
    .split(',')[0];
  for (const f of ['ranges', 'odometry', 'gyros', 'imus'])
    if (fs.existsSync(D + f + '.csv') && !drop.includes(f)) {
      const [h, ...L] = fs
        .readFileSync(D + f + '.csv', 'utf8')
        .trim()
        .split('\n');
      fs.writeFileSync(
        O + f + '.csv',
        [
          h,
          ...L.map((l) => l.split(','))
            .filter((c) => c[0] - t0 >= a && c[0] - t0 < b && (!ath || c[1] == ath))
            .map((c) => {
              if (f == 'odometry') c[3] = +c[3] + bias;
              return c.join();
            }),
        ].join('\n') + '\n',
      );
    }
  const r = await surveyRecording({ folder: O }).then(
    (s) => {
      const p = s.anchors.map((x) => ({ from: x, to: j.anchors.find((y) => y.id == x.id) }));
      return [
        (known > 1
          ? rms(p.map((q) => Math.hypot(q.from.x - q.to.x, q.from.y - q.to.y)))
          : fitRigid(p).residual
        ).toFixed(2),
        rms(s.anchors.map((x) => x.sd)).toFixed(2),
        s.rangeScale.toFixed(3),
        s.warnings.map((w) => w.slice(0, 28)).join('|'),
      ].join(' ');
    },
    (e) => e.message.slice(0, 90),
  );
  console.log(name, a, b, bias, known, ath ?? '', r);
}
for (const a of [0, 380, 760, 1140, 1520]) {
  await go('plaza', a, a + 400);
  await go('plaza', a, a + 400, { bias: 1 });
  await go('plaza', a, a + 180);
}
await go('plaza', 0, 2000, { known: 2 });
await go('plaza', 0, 2000, { bias: -1.5 });
for (const a of [0, 150, 300]) {
  await go('labyrinth', a, a + 150);
  await go('labyrinth', a, a + 50, { bias: 2 });
}
await go('labyrinth', 0, 500, { known: 2 });
await go('labyrinth', 0, 500, { known: 3 });
await go('waiting', 0, 300, { known: 2 });
await go('waiting', 0, 120);
await go('waiting', 0, 55);
for (const ath of ['2', '4', '6']) await go('drills', 0, 2000, { ath });
await go('drills', 0, 2000, { drop: ['imus'] });
await go('bench', 0, 200, { ath: '4' });
await go('match', 0, 200, { ath: '6' });

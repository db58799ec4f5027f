import { describe, expect, it } from 'vitest';
import { ChairCheck, chairWarning } from '../../src/math/chair-check.js';

const CHAIR = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };

/** Each wheel's gyro reads its spin and the part of the yaw that lies along its leaning axle. */
function ratesAt(time, { wheelRadius, trackWidth, camberDeg }) {
  const [speed, frame] = [2 + Math.sin(0.7 * time), 2.5 * Math.sin(1.1 * time) * Math.cos(0.23 * time)];
  const lean = frame * Math.sin((camberDeg * Math.PI) / 180);
  return {
    frame,
    left: (speed - (frame * trackWidth) / 2) / wheelRadius + lean,
    right: (speed + (frame * trackWidth) / 2) / wheelRadius - lean,
  };
}

function verdictOn(rates, seconds = 60) {
  const check = new ChairCheck();
  for (let time = 0; time < seconds; time += 0.02) check.add(rates(time), 0.02);
  return check.verdict(CHAIR);
}

describe('ChairCheck', () => {
  it('accepts a chair that was measured to within two centimetres', () => {
    const verdict = verdictOn((time) => ratesAt(time, { ...CHAIR, trackWidth: 0.82 }));
    expect(verdict).toEqual({ kind: 'agrees', trackWidth: expect.closeTo(0.82, 2) });
    expect(chairWarning('4', CHAIR, verdict)).toBeUndefined();
  });

  it('suggests the track width that fits, though one wheel skids a fifth of the time', () => {
    const verdict = verdictOn((time) => {
      const rates = ratesAt(time, { ...CHAIR, trackWidth: 0.93 });
      return time % 1 < 0.2 ? { ...rates, left: 0 } : rates;
    });
    expect(verdict).toEqual({ kind: 'disagrees', trackWidth: expect.closeTo(0.93, 2) });
    expect(chairWarning('4', CHAIR, verdict)).toMatch(/athlete 4 disagree .* 0\.80 m.* 0\.93 m fits/);
  });

  it('tells swapped wheels from a wrong width', () => {
    const verdict = verdictOn((time) => {
      const { frame, left, right } = ratesAt(time, CHAIR);
      return { frame, left: right, right: left };
    });
    expect(chairWarning('4', CHAIR, verdict)).toMatch(/left and right are swapped/);
  });

  it.each([
    ['has barely turned', (time) => ratesAt(time, CHAIR), 1],
    ['only goes straight', () => ({ frame: 0.01, left: 6, right: 6.1 }), 60],
    [
      'has a frame gyro on another clock',
      (t) => ({ ...ratesAt(t, CHAIR), frame: ratesAt(t + 0.7, CHAIR).frame }),
      60,
    ],
    [
      'has a wheel gyro on another clock',
      (t) => ({ ...ratesAt(t, CHAIR), left: ratesAt(t + 9, CHAIR).left }),
      60,
    ],
  ])('does not judge a chair that %s', (_, rates, seconds) => {
    expect(verdictOn(rates, seconds)).toEqual({ kind: 'unknown' });
  });
});

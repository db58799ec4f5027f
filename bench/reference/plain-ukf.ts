/**
 * The unscented Kalman filter and RTS smoother as a textbook has them, on ml-matrix, with every sigma point and no
 * shortcut. Tests check the fast filter against it, and the benchmark times the two.
 */
import { CholeskyDecomposition, Matrix, inverse } from 'ml-matrix';

export interface Belief {
  /** A column. */
  readonly x: Matrix;
  readonly P: Matrix;
}

type VectorFunction = (state: number[]) => number[];

/** Van der Merwe's parameters; kappa is 3 - n. */
const [ALPHA, BETA] = [1, 2];

/** The mean and covariance of f(x), and its covariance with x. */
function transform({ x, P }: Belief, f: VectorFunction): { mean: Matrix; covariance: Matrix; cross: Matrix } {
  const n = x.rows;
  const lambda = ALPHA ** 2 * 3 - n;
  // ml-matrix refuses a matrix that rounding has made unsymmetric.
  const symmetric = Matrix.add(P, P.transpose()).mul((n + lambda) / 2);
  const root = new CholeskyDecomposition(symmetric).lowerTriangularMatrix;
  const points = [x];
  for (let j = 0; j < n; j++)
    points.push(Matrix.add(x, root.getColumnVector(j)), Matrix.sub(x, root.getColumnVector(j)));
  const images = points.map((point) => Matrix.columnVector(f(point.to1DArray())));
  const meanWeight = (i: number): number => (i === 0 ? lambda : 0.5) / (n + lambda);
  const size = images[0]!.rows;
  const mean = images.reduce(
    (sum, image, i) => sum.add(Matrix.mul(image, meanWeight(i))),
    Matrix.zeros(size, 1),
  );
  const covariance = Matrix.zeros(size, size);
  const cross = Matrix.zeros(n, size);
  images.forEach((image, i) => {
    const weight = meanWeight(i) + (i === 0 ? 1 - ALPHA ** 2 + BETA : 0);
    const deviation = Matrix.sub(image, mean);
    const weighted = deviation.transpose().mul(weight);
    covariance.add(deviation.mmul(weighted));
    cross.add(Matrix.sub(points[i]!, x).mmul(weighted));
  });
  return { mean, covariance, cross };
}

/** The prediction, with the covariance C of the states before and after it. */
export function predict(belief: Belief, f: VectorFunction, Q: Matrix): Belief & { readonly C: Matrix } {
  const { mean, covariance, cross } = transform(belief, f);
  return { x: mean, P: covariance.add(Q), C: cross };
}

export function update(belief: Belief, h: VectorFunction, z: number[], R: Matrix): Belief {
  const { mean, covariance, cross } = transform(belief, h);
  const S = covariance.add(R);
  const K = cross.mmul(inverse(S));
  return {
    x: Matrix.add(belief.x, K.mmul(Matrix.columnVector(z).sub(mean))),
    P: Matrix.sub(belief.P, K.mmul(S).mmul(K.transpose())),
  };
}

/** One backward step: from a filtered belief, the prediction made of it, and the smoothed belief after that. */
export function smoothBack(
  filtered: Belief,
  predicted: Belief & { readonly C: Matrix },
  next: Belief,
): Belief {
  const G = predicted.C.mmul(inverse(predicted.P));
  return {
    x: Matrix.add(filtered.x, G.mmul(Matrix.sub(next.x, predicted.x))),
    P: Matrix.add(filtered.P, G.mmul(Matrix.sub(next.P, predicted.P)).mmul(G.transpose())),
  };
}

/** The baseline's motion over dt, for the state (x, y, heading, yaw rate, yaw acceleration, speed, acceleration). */
export function chairMotion(dt: number): VectorFunction {
  return ([x = 0, y = 0, heading = 0, yawRate = 0, yawAcceleration = 0, speed = 0, acceleration = 0]) => {
    const distance = speed * dt + (acceleration * dt * dt) / 2;
    const turn = yawRate * dt + (yawAcceleration * dt * dt) / 2;
    return [
      x + distance * Math.cos(heading + turn / 2),
      y + distance * Math.sin(heading + turn / 2),
      heading + turn,
      yawRate + yawAcceleration * dt,
      yawAcceleration,
      speed + acceleration * dt,
      acceleration,
    ];
  };
}

/** Where an antenna this far ahead of the axle is. */
export function antennaAt(forward: number): VectorFunction {
  return ([x = 0, y = 0, heading = 0]) => [x + forward * Math.cos(heading), y + forward * Math.sin(heading)];
}

export const speedAndYawRate: VectorFunction = (state) => [state[5]!, state[3]!];

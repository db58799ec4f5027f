import type { TeamShape } from '../../model/metrics.js';
import type { AthleteFigures, ShapeQuantity, Span, TeamFigures, TeamReport } from '../../model/report.js';
import type { Period } from '../../model/setup.js';
import { Mean } from './averages.js';
import { ALL_TIME, isWithin } from './spans.js';
import { Trace } from './trace.js';

const QUANTITIES: readonly ShapeQuantity[] = ['x', 'y', 'spread', 'area'];

function perQuantity<T>(make: (quantity: ShapeQuantity) => T): Record<ShapeQuantity, T> {
  return { x: make('x'), y: make('y'), spread: make('spread'), area: make('area') };
}

/** What a report keeps of one team while its shapes go by. */
export class TeamLog {
  readonly #traces: Record<ShapeQuantity, Trace>;
  readonly #means: ReadonlyMap<Span, Record<ShapeQuantity, Mean>>;

  constructor(
    readonly team: string,
    periods: readonly Period[],
    maxGap: number,
  ) {
    this.#traces = perQuantity(() => new Trace(maxGap));
    this.#means = new Map([ALL_TIME, ...periods].map((span) => [span, perQuantity(() => new Mean())]));
  }

  add(shape: TeamShape): void {
    for (const quantity of QUANTITIES) {
      const value = shape[quantity];
      if (value === undefined) continue;
      this.#traces[quantity].add(shape.time, value);
      for (const [span, means] of this.#means) if (isWithin(span, shape.time)) means[quantity].add(value);
    }
  }

  /** Everything about the team, whose members are picked from `athletes`. */
  whole(athletes: readonly AthleteFigures[]): TeamReport {
    return { ...this.during(ALL_TIME, athletes), shape: perQuantity((each) => this.#traces[each].pieces()) };
  }

  /** The figures of one of the periods. */
  during(period: Span, athletes: readonly AthleteFigures[]): TeamFigures {
    const means = this.#means.get(period)!;
    const members = athletes.filter(({ athlete }) => athlete.team === this.team);
    return { team: this.team, members, meanShape: perQuantity((each) => means[each].value) };
  }
}

import uPlot from 'uplot';
import { byId } from './dom.js';
import { HISTORY_SECONDS, unbroken } from './history.js';
import type { AthleteView } from './match.js';

/** M/s. The axis reaches at least this high, so that a chair at rest does not fill the chart with noise. */
const LOWEST_TOP = 2;

/** The selected athlete's speed over the latest seconds. */
export class SpeedChart {
  readonly #plot: uPlot;
  #top = LOWEST_TOP;

  constructor() {
    const element = byId('chart', HTMLElement);
    const style = getComputedStyle(element);
    const color = (name: string): string => style.getPropertyValue(name).trim();
    const axis = {
      stroke: color('--muted'),
      font: `11px ${style.fontFamily}`,
      ticks: { show: false },
      gap: 4,
    };
    const seconds = (_: uPlot, ticks: number[]): string[] =>
      ticks.map((t) => (t === 0 ? 'now' : `${-t} s ago`));
    const line = { stroke: () => color('--bright'), fill: () => `${color('--bright')}26`, width: 2 };
    this.#plot = new uPlot(
      {
        width: element.clientWidth,
        height: element.clientHeight,
        padding: [8, 16, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false, range: [-HISTORY_SECONDS, 0] }, y: { range: () => [0, this.#top] } },
        axes: [
          { ...axis, size: 20, incrs: [10, 30], values: seconds, grid: { show: false } },
          {
            ...axis,
            size: 26,
            space: 18,
            incrs: [1, 2, 5, 10, 100],
            grid: { stroke: color('--edge'), width: 1 },
          },
        ],
        series: [{}, { ...line, points: { show: false }, pxAlign: false }],
      },
      [[], []],
      element,
    );
    new ResizeObserver(() => {
      this.#plot.setSize({ width: element.clientWidth, height: element.clientHeight });
    }).observe(element);
  }

  draw(athlete: AthleteView, time: number): void {
    const [times, speeds]: [number[], (number | null)[]] = [[], []];
    for (const run of unbroken(athlete.between(time - HISTORY_SECONDS, time))) {
      // An empty point just before each run keeps the line from crossing a gap.
      times.push((run[0]?.time_s ?? 0) - time - 0.01, ...run.map(({ time_s }) => time_s - time));
      speeds.push(null, ...run.map(({ speed_m_s }) => speed_m_s && Math.abs(speed_m_s)));
    }
    this.#top = Math.ceil(Math.max(LOWEST_TOP, athlete.totals?.max_speed_m_s ?? 0, ...speeds.map(Number)));
    this.#plot.setData([times, speeds]);
  }
}

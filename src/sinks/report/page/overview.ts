/** The first screen: who played how long and how hard. */
import type { AthleteFigures, AthleteReport, Report } from '../../../model/report.js';
import { roundTo } from '../../../model/units.js';
import { formatClock } from '../../html/axis.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { section } from '../../html/page.js';
import { ATHLETE_FIGURES as F, valueOf, type AthleteFigure } from '../figures.js';
import { athleteTable } from './comparison.js';
import { athleteLink, teamClass } from './parts.js';

/** Seconds on court under which a pace is that of a single burst, and no athlete's day. */
const SHORTEST_PLAY = 30;

/** When an athlete was on court, as blocks along the recording's time. */
export function stintStrip(report: Report, { athlete, onCourt }: AthleteFigures): Content {
  const percent = (seconds: number): number => roundTo((100 * seconds) / (report.end - report.origin), 2);
  const clock = (time: number): string => formatClock(time - report.origin);
  const blocks = onCourt?.stints.map(
    ({ start, end }) =>
      html`<i
        title="${clock(start)} to ${clock(end)}"
        style="left:${percent(start - report.origin)}%;width:${percent(end - start)}%"
      ></i>`,
  );
  return blocks && html`<span class="stints ${teamClass(report, athlete.team)}">${blocks}</span>`;
}

/** Who stood out, in sentences. */
function headlines(report: Report, pace: AthleteFigure): Markup {
  const { athletes } = report;
  function leader(
    among: readonly AthleteReport[],
    figure: AthleteFigure,
    words: (value: Markup) => Markup,
  ): Content {
    const [best] = among.toSorted((a, b) => (figure.of(b) ?? 0) - (figure.of(a) ?? 0));
    if (!best || !figure.of(best)) return undefined;
    const value = valueOf(figure, best);
    const tied = among.filter((each) => valueOf(figure, each) === value);
    const names = tied.map(({ athlete }, i) => html`${i > 0 && ' and '}${athleteLink(report, athlete)}`);
    return html`<li>
      ${tied.length > 2 ? `${tied.length} athletes` : names} ${words(html`<b>${value}</b>`)}.
    </li>`;
  }
  const played = athletes.filter((each) => (F.on_court_s.of(each) ?? Infinity) >= SHORTEST_PLAY);
  return html`<ul class="headlines">
    ${[
      leader(athletes, F.on_court_s, (time) => html`played longest: ${time}`) ??
        leader(athletes, F.distance_m, (metres) => html`went furthest: ${metres}&nbsp;m`),
      leader(played, pace, (metres) => html`kept the highest pace: ${metres}&nbsp;m&nbsp;a&nbsp;minute`),
      leader(athletes, F.max_speed_m_s, (speed) => html`went fastest: ${speed}&nbsp;m/s`),
    ]}
  </ul>`;
}

export function overviewSection(report: Report): Markup {
  const { athletes } = report;
  const onCourt = athletes.some((each) => each.onCourt);
  const pace = onCourt ? F.on_court_m_per_min : F.m_per_min;
  const figures = [onCourt ? F.on_court_s : F.tracked_s, pace, F.distance_m, F.max_speed_m_s, F.sprints];
  const strip = { label: 'When on court', of: (each: AthleteFigures) => stintStrip(report, each) };
  const note = onCourt
    ? 'Pace is the metres covered in each minute on court, so time on the bench does not lower it.'
    : 'Pace is the metres covered in a minute, rests included. Time on court needs UWB and a court in recording.json.';
  return section(onCourt ? 'Who played, how long and how hard' : 'How long and how hard', [
    athletes.length > 1 && headlines(report, pace),
    athleteTable(report, athletes, [...figures, F.peak_1_min_m_per_min, F.impacts], {
      picture: onCourt ? strip : undefined,
    }),
    html`<p class="note">${note}</p>`,
  ]);
}

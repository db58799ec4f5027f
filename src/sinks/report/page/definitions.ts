import type { AthleteFigures, Report } from '../../../model/report.js';
import type { Thresholds } from '../../../model/thresholds.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { section } from '../../html/page.js';
import { formatNumber } from '../../html/table.js';

/** The most frequent diagnostics that are listed. The JSON has them all. */
const MAX_DIAGNOSTICS = 12;

/** The speeds that one athlete is measured against, and where they come from. */
export function thresholdsInWords(
  { athlete, speeds: { top, sprint, relative } }: AthleteFigures,
  t: Thresholds,
): string {
  const start = `A sprint counts from ${sprint} m/s`;
  if (!top) return `${start}.`;
  const source =
    top.source === 'class' ? `the usual top speed of class ${athlete.classification ?? ''}` : 'own top speed';
  const reference = `${source}, ${top.speed} m/s`;
  return relative
    ? `${start}: ${t.sprintPercent} % of ${reference}. The speed zones are shares of that too.`
    : `${start}. The speed zones are shares of ${reference}.`;
}

function definitions({ thresholds: t, athletes }: Report): Record<string, string> {
  const relative = athletes.filter(({ speeds }) => speeds.relative).length;
  const share = `${t.sprintPercent} % of the athlete's top speed`;
  const sprintSpeed =
    relative === 0
      ? `${t.sprintSpeed} m/s`
      : relative === athletes.length
        ? share
        : `${share} (${t.sprintSpeed} m/s if that is not known)`;
  return {
    'On court': `From crossing the line to crossing it again. Under ${t.benchTime} s outside, as for a throw-in, still counts.`,
    Pace: 'Metres covered in a minute.',
    'Hardest minute': 'The pace in the minute with the most distance. The same for 3 and 5 minutes.',
    'Acceleration, deceleration': `The speed rises or falls by ${t.hardAcceleration} m/s² or more over one second.`,
    'Hard turn': `A turn that reaches ${t.hardTurnRateDeg}°/s.`,
    Impact: `A jolt of ${t.impactAcceleration} m/s² or more along the floor, felt by a sensor on the frame.`,
    Distance: `Forward and backward, at the middle of the axle. Rest and gaps add none.`,
    'Mean speed': 'Distance over the tracked time, rests included.',
    Sprint: `Reaches ${sprintSpeed} and stays near or above that for ${t.sprintTime} s or more.`,
    Turn: `At least ${t.turnAngleDeg}° to one side, reaching ${t.turnRateDeg}°/s.`,
    Push: `A peak of ${t.pushAcceleration} m/s² or more in the forward acceleration. Gentle pushes are missed.`,
    'Push frequency': `Over pushes at most ${t.pushCycle} s apart.`,
    'Mean forward speed': 'Over the time spent rolling forward.',
    'Best forward speed': `Mean of the ${t.bestOf} fastest runs of ${t.startDistance} m or more above ${t.spotSpeed} m/s.`,
    'Start acceleration': `Mean over the first ${t.startDistance} m from standstill.`,
    'Rotation in curves': `Mean while turning at ${t.curveSpeed} m/s or more.`,
    'Best rotation in turns': `Mean peak of the ${t.bestOf} fastest turns below ${t.spotSpeed} m/s.`,
    'Rotational acceleration': 'Mean change of the rotation per second while turning.',
    'Coverage and gaps': `Share of the time with a position; a gap is over ${t.maxGap} s without one.`,
    'Anchor blocked':
      'Share of its ranges that the tracker judged to have passed through or round an obstacle.',
    'Heat map':
      'Each outline holds the smallest part of the floor in which that share of the time was spent.',
    'Team shape':
      'The centroid is the mean position of those on court, the spread their mean distance from it, and the area ' +
      'that of a band stretched round them.',
  };
}

/** The terms that mean nothing without UWB. */
const OF_THE_COURT = new Set(['On court', 'Anchor blocked', 'Heat map', 'Team shape']);

function termsInUse(report: Report): [string, string][] {
  const hasCourt = report.athletes.some(({ track, onCourt }) => track.length > 0 || onCourt);
  return Object.entries(definitions(report)).filter(([term]) => hasCourt || !OF_THE_COURT.has(term));
}

function terms(entries: readonly [string, string][]): Markup {
  const items = entries.map(
    ([term, text]) =>
      html`<div>
        <dt>${term}</dt>
        <dd>${text}</dd>
      </div>`,
  );
  return html`<dl class="columns terms">${items}</dl>`;
}

/** How many of the first definitions fit on an athlete's sheet. */
const ON_A_SHEET = 6;

export const sheetDefinitions = (report: Report): Markup => terms(termsInUse(report).slice(0, ON_A_SHEET));

/** What each figure means, with the thresholds that this report used. */
export function definitionsSection(report: Report): Markup {
  return section(
    'How to read this report',
    html`${terms(termsInUse(report))}
      <p class="note">
        These are wheeltrack's own definitions. Figures of the same name from other systems or from studies
        may be defined otherwise. Times count from the start of the recording.
      </p>`,
  );
}

/** What the tracking dropped or warned of, if anything. */
export function diagnosticsSection({ diagnostics }: Report): Content {
  const frequent = diagnostics.toSorted((a, b) => b.count - a.count).slice(0, MAX_DIAGNOSTICS);
  const items = frequent.map(
    ({ count, message }) => html`<li>${count > 1 && `${formatNumber(count)} × `}${message}</li>`,
  );
  const more =
    diagnostics.length > frequent.length && html`<li>and ${diagnostics.length - frequent.length} more</li>`;
  return (
    items.length > 0 &&
    section(
      'Notes on the data',
      html`<ul class="note">
        ${items}${more}
      </ul>`,
    )
  );
}

import type { Report } from '../../../model/report.js';
import type { Thresholds } from '../../../model/thresholds.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { section } from '../../html/page.js';
import { formatNumber } from '../../html/table.js';

/** The most frequent diagnostics that are listed. The JSON has them all. */
const MAX_DIAGNOSTICS = 12;

function definitions(t: Thresholds): Record<string, string> {
  return {
    Distance: `Forward and backward, at the middle of the axle. Rest and gaps add none.`,
    'Mean speed': 'Distance over the tracked time, rests included.',
    Sprint: `Reaches ${t.sprintSpeed} m/s and stays near or above that for ${t.sprintTime} s or more.`,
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

/** What each figure means, with the thresholds that this report used. */
export function definitionsSection({ thresholds }: Report): Markup {
  const items = Object.entries(definitions(thresholds)).map(
    ([term, text]) =>
      html`<div>
        <dt>${term}</dt>
        <dd>${text}</dd>
      </div>`,
  );
  return section(
    'How to read this report',
    html`<dl class="columns terms">${items}</dl>
      <p class="note">
        These are wheeltrack's own definitions. Figures of the same name from other systems or from studies
        may be defined otherwise. Times count from the first position.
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

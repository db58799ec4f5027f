/** The events as Sportscode XML, which most video analysis programs import. */
import { nameOf } from '../../format/names.js';
import type { Report } from '../../model/report.js';
import { eventsOf, videoTime, type ReportEvent } from './events.js';

/** Seconds of video to either side of an impact, which has no length of its own. */
const IMPACT_CLIP = 2;

/** Red, green and blue of each kind's rows, up to 65535. */
const COLOURS: Record<ReportEvent['kind'], readonly [number, number, number]> = {
  period: [45000, 45000, 45000],
  stint: [28000, 44000, 65535],
  sprint: [65535, 42000, 12000],
  impact: [60000, 18000, 18000],
};

/** Text as ASCII, which some programs expect. What XML cannot hold at all becomes a space. */
function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>]|[^ -~]/gu, (character) => `&#${character.codePointAt(0) ?? 0};`);
}

const element = (name: string, value: string | number): string =>
  `<${name}>${escapeXml(String(value))}</${name}>`;

/** The name of the event's row. Two athletes of one name are told apart by their ids. */
function codeOf({ kind, athlete, period = '' }: ReportEvent, { setup }: Report): string {
  if (!athlete) return period;
  const twin = setup.athletes.some((other) => other !== athlete && nameOf(other) === nameOf(athlete));
  return `${nameOf(athlete)}${twin ? ` (${athlete.id})` : ''} ${kind}`;
}

function labelsOf({ kind, athlete, period, topSpeed }: ReportEvent): string[] {
  const labels = {
    Event: kind,
    Athlete: athlete && nameOf(athlete),
    Team: athlete?.team,
    Period: period,
    'Top speed': topSpeed && `${topSpeed.toFixed(1)} m/s`,
  };
  return Object.entries(labels).flatMap(([group, text]) =>
    text ? [`<label>${element('group', group)}${element('text', text)}</label>`] : [],
  );
}

/** One instance for each event that ends after the video has started. */
export function reportTimeline(report: Report): string {
  const clips = eventsOf(report)
    .map((event) => {
      const margin = event.kind === 'impact' ? IMPACT_CLIP : 0;
      const [start, end] = [videoTime(report, event.start - margin), videoTime(report, event.end + margin)];
      return { event, code: codeOf(event, report), start: Math.max(0, start), end };
    })
    .filter(({ end }) => end > 0);
  const instances = clips.map(({ event, code, start, end }, i) => {
    const fields = [
      element('ID', i + 1),
      element('start', start),
      element('end', end),
      element('code', code),
    ];
    return `    <instance>${[...fields, ...labelsOf(event)].map((each) => `\n      ${each}`).join('')}\n    </instance>\n`;
  });
  const rank = ({ athlete }: ReportEvent): number => (athlete ? report.setup.athletes.indexOf(athlete) : -1);
  const byAthlete = clips.toSorted((a, b) => rank(a.event) - rank(b.event));
  const rows = [...new Map(byAthlete.map(({ code, event }) => [code, event.kind]))].map(([code, kind], i) => {
    const [red, green, blue] = COLOURS[kind];
    const colour = element('R', red) + element('G', green) + element('B', blue);
    return `    <row>${element('code', code)}${element('sort_order', i + 1)}${colour}</row>\n`;
  });
  return (
    '<?xml version="1.0" encoding="UTF-8"?>\n<file>\n' +
    `  <ALL_INSTANCES>\n${instances.join('')}  </ALL_INSTANCES>\n  <ROWS>\n${rows.join('')}  </ROWS>\n</file>\n`
  );
}

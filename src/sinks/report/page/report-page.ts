import type { Report } from '../../../model/report.js';
import { page } from '../../html/page.js';
import { notices } from '../notices.js';
import { athleteSection, speedAxis } from './athlete.js';
import { athletesSection, byTeam, fieldTestSection, periodSections } from './comparison.js';
import { definitionsSection, diagnosticsSection } from './definitions.js';
import { Maps } from './maps.js';
import { overviewSection } from './overview.js';
import { factsOf, noticeBoxes, plural, titleOf } from './parts.js';
import { REPORT_STYLES } from './styles.js';
import { shapeSection, teamsSection } from './teams.js';

/** The report as one HTML document. Sections that have nothing to compare are left out. */
export function reportPage(report: Report): string {
  const { athletes, setup } = report;
  const maps = new Maps(report);
  const axis = speedAxis(report);
  const several = athletes.length > 1;
  const teams = several && report.teams.length > 0;
  const body = [
    maps.definitions(),
    noticeBoxes(notices(report)),
    several && overviewSection(report),
    several && fieldTestSection(report),
    teams && teamsSection(report, maps),
    several && athletesSection(report),
    teams && shapeSection(report),
    several && periodSections(report),
    byTeam(report, athletes).map((each) => athleteSection(report, each, maps, axis)),
    !several && periodSections(report),
    diagnosticsSection(report),
    definitionsSection(report),
  ];
  const anchors = setup.anchors.length > 0 ? [plural(setup.anchors.length, 'anchor')] : [];
  const facts = [...factsOf(report), plural(athletes.length, 'athlete'), ...anchors];
  return page({ kind: 'Match report', title: titleOf(report), facts, body, styles: REPORT_STYLES });
}

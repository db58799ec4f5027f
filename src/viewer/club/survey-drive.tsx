/** Places the anchors from a drive. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { SIMULATED, isPlaced } from '../../format/club.js';
import { nameOf } from '../../format/names.js';
import { COURT_MARKS, COURT_MARK_NAMES, type CourtMark } from '../../model/court-marks.js';
import { Button, JobView, Note } from './controls.js';
import { SelectField } from './fields.js';
import { Drive, accept, merged } from './drives.js';
import { Plan } from './plan.js';
import { dismissJob, jobOf, type Screen } from './store.js';

const MARK_OPTIONS = COURT_MARK_NAMES.map((mark) => [mark, COURT_MARKS[mark].label] as const);

export function SurveyDrive({ state }: Screen): VNode {
  const { anchors, athletes, resting, court, devices } = state.club;
  const job = jobOf(state, 'survey');
  const playing = athletes.filter(({ id }) => !resting.includes(id));
  const [marks, setMarks] = useState<{ start?: CourtMark; end?: CourtMark; athlete?: string }>({
    start: 'near-left',
    end: 'near-right',
  });
  const placed = anchors.filter(isPlaced).length;
  // Two known anchors fix the frame. Otherwise two marks on the court do, and every anchor is placed anew.
  const usesMarks = court !== undefined && (placed < 2 || placed === anchors.length);
  const athlete = playing.find(({ id }) => id === marks.athlete)?.id ?? playing[0]?.id;
  return (
    <details
      class="card"
      open={placed < anchors.length || state.take?.purpose === 'survey' || job !== undefined || undefined}
    >
      <summary>No tape measure? Place the anchors by driving</summary>
      <p class="hint">
        Give each anchor its height. A chair with a tag and a wheel sensor then drives all over the court for
        two minutes, with turns both ways.{' '}
        {usesMarks
          ? 'Park the middle of its axle on the first mark before you start, and on the second before you finish, for five seconds each. The marks are named as seen from the side line at the bottom of the plan.'
          : 'The anchors without x and y are placed, and the others stay.'}
      </p>
      {usesMarks && devices.some(({ source }) => source === SIMULATED) && (
        <Note tone="info">The simulated squad never parks. To try this, empty the x of one anchor.</Note>
      )}
      {usesMarks && (
        <div class="grid">
          <SelectField
            label="Who parks"
            value={athlete}
            options={playing.map((each) => [each.id, nameOf(each)] as const)}
            onSave={(id) => setMarks({ ...marks, athlete: id })}
          />
          <SelectField
            label="First mark"
            value={marks.start}
            options={MARK_OPTIONS}
            onSave={(start) => setMarks({ ...marks, start })}
          />
          <SelectField
            label="Second mark"
            value={marks.end}
            options={MARK_OPTIONS}
            onSave={(end) => setMarks({ ...marks, end })}
          />
        </div>
      )}
      <Drive state={state} purpose="survey" seconds={120} details={usesMarks ? { ...marks, athlete } : {}} />
      {job && (
        <JobView job={job} doing="Placing the anchors" onCancel={() => dismissJob('survey')}>
          {(survey) => (
            <div class="columns">
              <Plan court={court} anchors={survey.anchors} />
              <div class="stack">
                {survey.anchors.map(({ id, x, y, sd, fixed }) => (
                  <p key={id}>
                    <b>{id}</b> at {x.toFixed(2)}, {y.toFixed(2)} m{' '}
                    {fixed ? '(as you gave it)' : `± ${sd.toFixed(2)} m`}
                  </p>
                ))}
                {survey.notes.map((note) => (
                  <p key={note} class="hint">
                    {note}
                  </p>
                ))}
                <div class="row">
                  <Button
                    look="main"
                    onPress={() =>
                      accept('survey', (club) => ({ ...club, anchors: merged(club.anchors, survey.anchors) }))
                    }
                  >
                    Accept these places
                  </Button>
                  <Button look="quiet" onPress={() => dismissJob('survey')}>
                    Leave as it is
                  </Button>
                </div>
              </div>
            </div>
          )}
        </JobView>
      )}
    </details>
  );
}

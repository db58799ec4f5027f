/** The JSON that the club's page and its server exchange. */
import type { SampleCorrection } from '../model/corrections.js';
import type { AthleteRecord } from '../model/recording-file.js';
import type { SetupFinding } from '../model/setup-check.js';
import type { Anchor } from '../model/setup.js';
import type { Club } from './club.js';

/** The most that one import may upload. */
export const UPLOAD_LIMITS = { bytes: 2e9, files: 2000 } as const;

export const TAKE_PURPOSES = ['practice', 'check', 'survey'] as const;

/** A `practice` is kept. The others are short drives for the set-up. */
export type TakePurpose = (typeof TAKE_PURPOSES)[number];

/** The recording that is being made. */
export interface TakeState {
  readonly purpose: TakePurpose;
  readonly id: string;
  readonly seconds: number;
  /** The names of the periods so far. */
  readonly periods: readonly string[];
  /** Whether the last of them is still going on. */
  readonly inPeriod: boolean;
  /** Why nothing is being saved at the moment. */
  readonly problem: string | null;
}

export interface DeviceState {
  /** Samples a second. */
  readonly rate: number;
  /** What is wrong, or else the latest thing that it had to say. */
  readonly message: string | null;
  readonly faulty: boolean;
  /** Deg/s at which each sensor turns, by serial number. A device that is one sensor has the key ''. */
  readonly spins: Readonly<Record<string, number>>;
}

/** What the importer needs to know about a file. Without choices, the answer is typed. */
export interface Question {
  readonly file: string;
  readonly seen: string;
  readonly option: string;
  readonly choices: readonly string[];
}

export type Answer = Pick<Question, 'file' | 'option'> & { readonly value: string };

/** Asks for the import of an upload. It comes back with the questions, to be sent again with more answers. */
export interface ImportRequest {
  readonly upload: string;
  readonly name: string;
  readonly answers: readonly Answer[];
}

/** What each kind of job ends with. */
export interface JobResults {
  readonly report: null;
  readonly poses: null;
  readonly season: null;
  readonly import:
    | { readonly questions: readonly Question[]; readonly request: ImportRequest }
    | { readonly id: string; readonly warnings: readonly string[]; readonly notes: readonly string[] };
  readonly check: {
    readonly findings: readonly SetupFinding[];
    readonly unchecked: readonly string[];
    readonly fixed: boolean;
    /** The set-up after the corrections, if they were made. */
    readonly anchors: readonly Anchor[];
    readonly athletes: readonly AthleteRecord[];
    readonly corrections: readonly SampleCorrection[];
  };
  readonly survey: {
    readonly anchors: readonly (Anchor & { readonly sd: number; readonly fixed: boolean })[];
    readonly notes: readonly string[];
  };
}

export type JobKind = keyof JobResults;

/** Long work, which a process of its own does. */
export type JobState<Result = unknown> =
  | { readonly stage: 'waiting' | 'running'; readonly progress: number | null }
  | { readonly stage: 'failed'; readonly message: string }
  | { readonly stage: 'done'; readonly result: Result };

/** There is one job of each kind for each recording, and one for the club. */
export const jobId = (kind: JobKind, recording?: string): string =>
  recording === undefined ? kind : `${kind}:${recording}`;

/** What the token to watch may know. */
export interface WatchState {
  readonly role: 'watch';
  readonly name: string | null;
  readonly take: TakeState | null;
}

/** What the token to control may know. */
export interface ControlState extends Omit<WatchState, 'role'> {
  readonly role: 'control';
  readonly club: Club;
  /** Changes with the club's file. */
  readonly revision: string;
  readonly devices: Readonly<Record<string, DeviceState>>;
  readonly jobs: Readonly<Record<string, JobState>>;
  /** Why the latest recording ended badly. */
  readonly failure: string | null;
  /** The address for those who only watch, if there is one. */
  readonly watchUrl: string | null;
}

/** A line in the list of recordings. */
export interface RecordingEntry {
  /** Its folder's name. */
  readonly id: string;
  readonly name: string;
  /** The local date, and perhaps the time: `2026-03-04 19:30`. */
  readonly date: string;
  readonly seconds: number | null;
  readonly athletes: number;
  readonly periods: readonly string[];
  readonly files: readonly string[];
  /** Why it does not open. */
  readonly problem: string | null;
}

export interface RecordingList {
  readonly recordings: readonly RecordingEntry[];
  readonly deleted: readonly RecordingEntry[];
}

/** What to ask about a kind of device. */
export interface DeviceForm {
  readonly label: string;
  readonly fields: readonly {
    readonly name: string;
    readonly label: string;
    readonly required: boolean;
    readonly type: string;
  }[];
}

/** The kinds of device, and the devices that were found. */
export interface DeviceSearch {
  readonly kinds: Readonly<Record<string, DeviceForm>>;
  readonly devices: readonly {
    readonly id: string;
    readonly name: string;
    readonly probably: string | null;
    readonly description: { readonly source: string } | null;
  }[];
  readonly bluetoothProblem: string | null;
}

/** The files that a report job makes, with their formats. */
export const REPORT_FILES = [
  { name: 'report.html', format: 'html', label: 'Report' },
  { name: 'sheets.html', format: 'sheets', label: 'A sheet to print for each athlete' },
  { name: 'figures.csv', format: 'csv', label: 'Figures for a spreadsheet' },
  { name: 'events.csv', format: 'events-csv', label: 'Sprints, stints and periods' },
  { name: 'timeline.xml', format: 'timeline', label: 'Timeline for video analysis' },
  { name: 'report.json', format: 'json', label: 'Figures for a program' },
] as const;

export const POSES_FILE = 'poses.csv';

export const SEASON_FILES = [
  { name: 'season.html', format: 'html', label: 'Season page' },
  { name: 'season.csv', format: 'csv', label: 'Figures for a spreadsheet' },
] as const;

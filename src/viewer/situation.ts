import type { ConnectionState } from './connection.js';
import { MAX_STEP } from './history.js';
import type { Match } from './match.js';

/** How things stand, in words. */
export interface Situation {
  readonly label: string;
  readonly tone: 'good' | 'wait' | 'bad';
  /** Shown over the court when what is on it is not current. */
  readonly notice?: string;
}

/** Seconds without a pose after which the data have stopped. */
const STOPPED_AFTER = 3;

/** Sums up the connection and the flow of data. */
export function situationOf(connection: ConnectionState, match: Match | undefined): Situation {
  if (connection === 'refused') {
    return { label: 'Refused', tone: 'bad', notice: 'This link is no longer valid. Scan the new QR code.' };
  }
  if (connection === 'lost') {
    return {
      label: 'Reconnecting',
      tone: 'bad',
      notice: 'The connection to the tracker is lost. Trying again.',
    };
  }
  if (!match) return { label: 'Connecting', tone: 'wait' };
  if (match.failure !== undefined) return { label: 'Failed', tone: 'bad', notice: match.failure };
  if (match.playback?.state === 'paused') return { label: 'Paused', tone: 'wait' };
  if (match.playback?.state === 'ended') return { label: 'End of recording', tone: 'wait' };
  if (match.time === undefined) {
    return { label: 'Waiting', tone: 'wait', notice: 'Waiting for the first position.' };
  }
  if (match.playback) {
    const inHole = match.quietFor * Math.min(1, match.playback.speed) > MAX_STEP;
    return {
      label: 'Replay',
      tone: 'good',
      ...(inHole && { notice: 'Nothing was tracked here. Skipping ahead.' }),
    };
  }
  if (match.quietFor < STOPPED_AFTER) return { label: 'Live', tone: 'good' };
  return {
    label: 'No data',
    tone: 'bad',
    notice: 'The data have stopped. These are the last known positions.',
  };
}

import { quote } from '../../model/quote.js';
import { isUwb, type Channel } from '../../sources/logs/channel.js';
import { UNNAMED } from '../../sources/logs/log.js';
import { ask } from '../../sources/logs/questions.js';
import { pozyxSpellings } from '../../sources/pozyx/log/pozyx-log.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import type { Assignments } from './assignments.js';
import type { ReadLog } from './logs.js';
import { holds } from './merge-channels.js';
import { athleteInName, possibleIds } from './names.js';

/** The athlete of logs that name nobody. */
const FIRST_ATHLETE = '1';

/** A channel that has no athlete yet. */
interface Claim {
  readonly log: ReadLog;
  readonly channel: Channel;
  /** The log's own name for the tag or body, or `UNNAMED`. */
  readonly label: string;
  /** Whether it is its log's only one, so that what is said of the log is said of it. */
  readonly alone: boolean;
}

/** What is known before the logs are looked at. */
export interface Roster {
  readonly flags: Assignments<string>;
  readonly athletes: readonly string[];
  readonly channels: readonly Channel[];
}

const isBody = ({ channel }: Claim): boolean => channel.stream === 'truth';
const isTag = (claim: Claim): boolean => !isBody(claim) && claim.label !== UNNAMED && !claim.log.isTable;

class Assigner {
  pending: Claim[];
  readonly #all: readonly Claim[];
  readonly #roster: Roster;
  readonly #known: Set<string>;
  readonly #placed: Channel[];

  constructor(claims: Claim[], roster: Roster) {
    this.#all = this.pending = claims;
    this.#roster = roster;
    this.#known = new Set(roster.athletes);
    this.#placed = [...roster.channels];
  }

  /** Tries the rules from the surest down. Each sees only the athletes that those before it have settled. */
  run(): void {
    const { flags, channels } = this.#roster;
    this.#apply('', ({ log, label }) =>
      flags.forLabel(log.format === 'Pozyx MQTT dump' ? pozyxSpellings(label) : [label, `0x${label}`]),
    );
    this.#apply('', ({ log, alone }) => (alone ? flags.forLog(log) : undefined));
    // A log that comes a second time is whose it was the first time.
    this.#apply('', ({ channel }) => channels.find((earlier) => holds(earlier, channel))?.athlete);
    this.#apply('', ({ log, label }) => (log.isTable && label !== UNNAMED ? label : undefined));
    this.#apply('by its name', (claim) => (claim.alone ? athleteInName(claim.log.name) : undefined));
    this.#apply('by its name', (claim) => (claim.alone ? this.#idInName(claim) : undefined));
    this.#apply('', (claim) => (isTag(claim) ? (this.#soleWithoutTag(claim) ?? claim.label) : undefined));
    this.#apply('', (claim) =>
      isBody(claim) ? this.#find(athleteInName(claim.label) ?? claim.label) : undefined,
    );
    this.#apply('the only one', ({ alone }) =>
      alone && this.#known.size <= 1 ? ([...this.#known][0] ?? FIRST_ATHLETE) : undefined,
    );
    // A take of several bodies, and nothing else.
    this.#apply('', ({ label }) => (this.#known.size === 0 ? (athleteInName(label) ?? label) : undefined));
  }

  get known(): string[] {
    return [...this.#known];
  }

  #apply(reason: string, rule: (claim: Claim) => string | undefined): void {
    const ids = this.pending.map(rule);
    this.pending = this.pending.filter(({ log, channel, label }, i) => {
      const id = ids[i];
      if (id === undefined) return true;
      channel.athlete = this.#find(id) ?? id;
      this.#known.add(channel.athlete);
      this.#placed.push(channel);
      const subject = label === UNNAMED || label === channel.athlete ? '' : `${quote(label)} is `;
      log.findings.push(`${subject}athlete ${channel.athlete}${reason && `, ${reason}`}`);
      return false;
    });
  }

  #find(id: string): string | undefined {
    return wornId(
      id,
      this.known.map((known) => ({ id: known })),
    )?.id;
  }

  /** A bare id counts if one gyro's number cannot be meant: other logs share it, or there is no other gyro. */
  #idInName({ log, channel }: Claim): string | undefined {
    const others = this.#all.filter((claim) => claim.log !== log);
    const isShared = (id: string): boolean =>
      others.some((claim) => possibleIds(claim.log.name).includes(id));
    const isLone = !channel.sensor || !others.some((claim) => claim.channel.sensor);
    // A number that every log has is the take's or the day's.
    const divides = (id: string): boolean =>
      others.some((claim) => claim.channel.sensor && !possibleIds(claim.log.name).includes(id));
    const ids = possibleIds(log.name).filter((id) =>
      this.#find(id) === undefined
        ? /^\d{1,3}$/.test(id) && isShared(id) && divides(id)
        : isShared(id) || isLone,
    );
    return ids.length === 1 ? ids[0] : undefined;
  }

  /** The only athlete, if this is the only tag and they have none yet. */
  #soleWithoutTag({ label }: Claim): string | undefined {
    const soleTag = this.pending.filter(isTag).every((other) => other.label === label);
    return soleTag && this.#known.size === 1 && !this.#placed.some(isUwb) ? this.known[0] : undefined;
  }
}

/**
 * Gives each channel its athlete: by the flags, the log itself, its name, or there being only one. Bodies in a
 * motion capture that are nobody's are left out, and any other channel that is nobody's gives its log a problem.
 */
export function assignAthletes(logs: readonly ReadLog[], roster: Roster): void {
  const claims = logs.flatMap((log) =>
    log.channels.map((channel) => ({
      log,
      channel,
      label: channel.athlete,
      alone: log.channels.length === 1,
    })),
  );
  const assigner = new Assigner(claims, roster);
  assigner.run();
  for (const { log, channel, label } of assigner.pending) {
    log.channels = log.channels.filter((other) => other !== channel);
    if (label !== UNNAMED) log.findings.push(`${quote(label)} is nobody's, and is left out`);
    if (log.channels.length > 0) continue;
    const flag =
      label === UNNAMED
        ? 'Give its athlete with --athlete ID, or --athlete NAME=ID with a part of its name'
        : 'Give each with --athlete BODY=ID';
    log.problem = ask(
      log.path,
      'It does not say whose it is.',
      '--athlete',
      label === UNNAMED ? assigner.known : [],
      flag,
    );
  }
}

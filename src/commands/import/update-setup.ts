import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { roundTo } from '../../model/units.js';
import type { Anchor, Athlete, Chair, CourtName, Point3, Setup } from '../../model/setup.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import type { ReadLog } from './logs.js';

/** Metres. A DWM1001 prints places to the centimetre. */
const SAME_PLACE = 0.02;

/** What the flags say about the venue and the chairs. */
export interface SetupChanges {
  readonly anchors: readonly Anchor[];
  readonly court?: CourtName | undefined;
  readonly chair: { readonly [Key in keyof Chair]?: number | undefined };
  readonly tag?: Point3 | undefined;
  /** Whom the chair and tag are for. Default: the athletes in the logs or, without logs, everyone. */
  readonly athlete?: string | undefined;
  /** A club's usual setup. It gives what nothing else does for the anchors and athletes in the logs. */
  readonly defaults?: Setup | undefined;
  /** Whether the logs replace others, whose sensors may have sat differently. */
  readonly isReplacing?: boolean;
}

/** Anchors that a file has places for. They fill gaps, and overrule nothing. */
interface Offer {
  readonly path: string;
  readonly anchors: readonly Anchor[];
}

const apart = (a: Point3, b: Point3): number => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const spell = ({ x, y, z }: Point3): string => `(${x}, ${y}, ${z})`;
const spellChair = ({ wheelRadius, trackWidth, camberDeg }: Chair): string =>
  `wheel radius ${wheelRadius} m, track width ${trackWidth} m, camber ${camberDeg} degrees`;

/** Says that a value has changed, if it has. */
function tell(diagnostics: Diagnostics, what: string, before?: string, after?: string): void {
  if (before !== undefined && after !== undefined && before !== after)
    diagnostics.note({ code: 'setup-changed', message: `${what} from ${before} to ${after}.` });
}

function withAnchors(
  setup: Setup,
  offers: readonly Offer[],
  given: readonly Anchor[],
  diagnostics: Diagnostics,
): Anchor[] {
  const anchors = [...setup.anchors];
  for (const anchor of given) {
    const old = wornId(anchor.id, anchors);
    if (!old) anchors.push(anchor);
    else if (apart(old, anchor) > 0) {
      anchors[anchors.indexOf(old)] = { ...anchor, id: old.id };
      tell(diagnostics, `Anchor ${old.id} moves`, spell(old), spell(anchor));
    }
  }
  for (const { path, anchors: offered } of offers) {
    for (const anchor of offered) {
      const known = wornId(anchor.id, anchors);
      if (!known) anchors.push(anchor);
      else if (apart(known, anchor) > SAME_PLACE) {
        const message = `${path}: It has anchor ${known.id} at ${spell(anchor)}, but ${spell(known)} is kept.`;
        diagnostics.warn({ code: 'anchor-differs', source: path, anchor: known.id, message });
      }
    }
  }
  return anchors;
}

function chairFor({ id, chair }: Athlete, given: SetupChanges['chair']): Chair | undefined {
  const {
    wheelRadius = chair?.wheelRadius,
    trackWidth = chair?.trackWidth,
    camberDeg = chair?.camberDeg,
  } = given;
  if (wheelRadius !== undefined && trackWidth !== undefined && camberDeg !== undefined) {
    return { wheelRadius, trackWidth, camberDeg };
  }
  if ((wheelRadius ?? trackWidth ?? camberDeg) === undefined) return undefined;
  throw new InputError(
    `Athlete ${id} has no chair yet, so give all of --wheel-radius, --track-width and --camber.`,
  );
}

function equipped(athlete: Athlete, changes: SetupChanges, diagnostics: Diagnostics): Athlete {
  const [chair, tag] = [chairFor(athlete, changes.chair), changes.tag ?? athlete.tag];
  const [whose, old] = [`of athlete ${athlete.id} changes`, athlete.chair];
  tell(diagnostics, `The chair ${whose}`, old && spellChair(old), chair && spellChair(chair));
  tell(diagnostics, `The tag ${whose}`, athlete.tag && spell(athlete.tag), tag && spell(tag));
  return { ...athlete, ...(tag && { tag }), ...(chair && { chair }) };
}

/** An athlete with the axes that were given, and those of the wheels: the tracker would lose the first push to finding them. */
function mounted(athlete: Athlete, logs: readonly ReadLog[], isReplacing = false): Athlete {
  let { mounts } = athlete;
  for (const {
    channels: [{ athlete: id, sensor } = {}],
    mount,
  } of logs) {
    if (id !== athlete.id || !sensor || !mount) continue;
    if (!mount.isGiven && (mounts?.[sensor] ? !isReplacing : sensor === 'frame')) continue;
    const along = (part: number): number => roundTo(sensor === 'right' ? -part : part, 4) + 0;
    const axis = [along(mount.axis.x), along(mount.axis.y), along(mount.axis.z)] as const;
    mounts = { ...mounts, [sensor]: sensor === 'frame' ? { up: axis } : { outward: axis } };
  }
  return { ...athlete, ...(mounts && { mounts }) };
}

/** A setup with the logs' athletes and anchors added and the flags applied. Every value that changes is told. */
export function updateSetup(
  setup: Setup,
  {
    offers,
    logs,
    logged,
    changes,
  }: { offers: readonly Offer[]; logs: readonly ReadLog[]; logged: readonly string[]; changes: SetupChanges },
  diagnostics: Diagnostics,
): Setup {
  const added = [...new Set(logged)].filter((id) => !setup.athletes.some((athlete) => athlete.id === id));
  const everyone: Athlete[] = [
    ...setup.athletes,
    ...added.map((id) => ({ ...wornId(id, changes.defaults?.athletes ?? []), id })),
  ];
  const named = changes.athlete === undefined ? undefined : wornId(changes.athlete, everyone);
  if (changes.athlete !== undefined && !named) {
    const known = everyone.map(({ id }) => id).join(', ') || 'none';
    throw new InputError(
      `There is no athlete ${changes.athlete} (there are: ${known}). For a log of several tags or bodies, give --athlete NAME=ID.`,
    );
  }
  const isMeant = (athlete: Athlete): boolean =>
    named ? athlete === named : logged.length === 0 || logged.includes(athlete.id);
  const court = changes.court ?? setup.court ?? changes.defaults?.court;
  const anchors = withAnchors(setup, offers, changes.anchors, diagnostics);
  const heard = new Set(logs.flatMap(({ channels }) => channels.flatMap((channel) => channel.anchors)));
  const usual = [...heard].flatMap((id) =>
    wornId(id, anchors) ? [] : (wornId(id, changes.defaults?.anchors ?? []) ?? []),
  );
  tell(diagnostics, 'The court changes', setup.court, court);
  return {
    ...setup,
    ...(court && { court }),
    anchors: [...anchors, ...usual],
    athletes: everyone.map((athlete) =>
      mounted(
        isMeant(athlete) ? equipped(athlete, changes, diagnostics) : athlete,
        logs,
        changes.isReplacing,
      ),
    ),
  };
}

/** Clocks from the pulses in `sync.csv`. */
import {
  SAME_CLOCK,
  compose,
  invert,
  offsetAt,
  simplest,
  type ClockLine,
} from '../../math/clock/clock-line.js';
import { matchPulses, pulsesOf, type Pulses } from '../../math/clock/match-pulses.js';
import { channelOwner, entryFor, mostSpecific, syncChannel, type ClockOwner } from '../../model/clocks.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { quote } from '../../model/quote.js';
import type { Recording } from '../../sources/recording/index.js';
import { SAMPLE_TABLES, compareSamples } from '../../sources/recording/sample-tables.js';
import { tableSource } from '../../sources/recording/table-source.js';
import type { RunOptions } from '../../pipelines/run-pipeline.js';
import { foundClock, type Finding, type FoundClock } from './finding.js';
import { loadGroups, seriesOf } from './load.js';

/** The pulses that one clock saw. */
export interface Channel extends ClockOwner, Pulses {}

/** A channel whose clock is known, for others to be matched to. */
export interface KnownChannel {
  readonly channel: Channel;
  readonly line: ClockLine;
  readonly sd: number;
}

/** Seconds by which pulses and motion can disagree without one of them being wrong: sensors have latency. */
const DISAGREEMENT = 0.5;

/** The channels of `sync.csv` that are named after a clock and saw a pulse, in the order of their names. */
export async function loadChannels(
  recording: Recording,
  run: RunOptions & { diagnostics: Diagnostics },
): Promise<Channel[]> {
  const file = recording.streams.sync;
  if (file === undefined) return [];
  const source = tableSource(SAMPLE_TABLES.sync(file, { ...recording, clocks: [] }), compareSamples);
  const groups = await loadGroups(source, {
    ...run,
    file,
    keyOf: ({ channel }) => channel,
    keep: ({ level }) => level,
  });
  const isAthlete = (id: string | undefined): boolean =>
    id === undefined || recording.setup.athletes.some((each) => each.id === id);
  const channels = [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
  return channels.flatMap(([name, levels]) => {
    const owner = channelOwner(name);
    if (owner && isAthlete(owner.athlete))
      return [{ ...owner, ...pulsesOf(seriesOf(levels)) }].filter(({ edges }) => edges.length > 0);
    const message = `${file}: The channel ${quote(name)} is not used. Name it after the clock that stamped it, as in ranges, odometry/4 or gyros/4/left.`;
    run.diagnostics.warn({ code: 'unknown-channel', source: file, message });
    return [];
  });
}

/** The channel that defines the recording's time: the UWB stream's, with any correction that it was given. */
export function referenceChannel(
  channels: readonly Channel[],
  { clocks }: Recording,
  stream: ClockOwner['stream'],
): KnownChannel | undefined {
  const channel = channels.find((each) => each.stream === stream);
  return channel && { channel, line: { ...SAME_CLOCK, ...mostSpecific(clocks, channel) }, sd: 0 };
}

/** A channel's clock by its pulses. Where they span too little time to show drift, the motion's drift is taken. */
function clockByPulses(channel: Channel, known: KnownChannel, motion?: ClockLine): FoundClock | undefined {
  const fit = matchPulses(channel, known.channel, motion && compose(motion, invert(known.line)));
  if (!fit) return undefined;
  const line = compose(simplest(fit), known.line);
  const drift = motion && fit.driftSd === Infinity ? motion.drift : line.drift;
  return foundClock('pulses', { ...line, drift, sd: Math.hypot(fit.sd, known.sd) });
}

/** The clocks of tags that stamp their own ranges. Only pulses can tell those apart. */
export function findTagClocks(channels: readonly Channel[], reference: KnownChannel): Finding[] {
  const { stream } = reference.channel;
  const others = channels.filter((channel) => channel.stream === stream && channel !== reference.channel);
  return others.flatMap((channel) => {
    const clock = clockByPulses(channel, reference);
    return clock ? [{ stream, athlete: channel.athlete, clock }] : [];
  });
}

/** Options of `preferPulses`. */
export interface PulseOptions {
  readonly channels: readonly Channel[];
  readonly reference: KnownChannel | undefined;
  readonly diagnostics: Diagnostics;
}

function withPulses(
  finding: Finding,
  channel: Channel,
  known: KnownChannel,
  diagnostics: Diagnostics,
): Finding {
  const motion = typeof finding.clock === 'string' ? undefined : finding.clock;
  const clock = clockByPulses(channel, known, motion);
  const [source, other] = [syncChannel(channel), syncChannel(known.channel)];
  if (!clock) {
    const message = `The pulses of ${source} cannot be paired with those of ${other} in just one way, so they are not used.`;
    diagnostics.warn({ code: 'unpaired-pulses', source, message });
    return finding;
  }
  const time = channel.edges[0]?.time ?? 0;
  const apart = motion ? Math.abs(offsetAt(clock, time) - offsetAt(motion, time)) : 0;
  if (apart > DISAGREEMENT) {
    const message = `The pulses of ${source} were used, but its motion is ${apart.toFixed(2)} s off from them. Check that channel in sync.csv.`;
    diagnostics.warn({ code: 'pulses-against-motion', source, message });
  }
  return { ...finding, clock };
}

/**
 * Replaces what the motion gave with what the pulses give, wherever a clock saw some. If the UWB system saw none,
 * a clock that the motion did give serves those that it did not. The truth never serves.
 */
export function preferPulses(
  findings: readonly Finding[],
  { channels, reference, diagnostics }: PulseOptions,
): Finding[] {
  const [standIn] = findings.flatMap(({ clock, ...owner }): KnownChannel[] => {
    const channel = owner.stream === 'truth' ? undefined : entryFor(channels, owner);
    return channel && typeof clock !== 'string' ? [{ channel, line: clock, sd: clock.sd }] : [];
  });
  return findings.map((finding) => {
    const channel = entryFor(channels, finding);
    const known = reference ?? (typeof finding.clock === 'string' ? standIn : undefined);
    return channel && known ? withPulses(finding, channel, known, diagnostics) : finding;
  });
}

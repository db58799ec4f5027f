import { NEVER, filter, map, type Observable } from 'rxjs';
import type { DeviceState, TakePurpose } from '../../format/club-messages.js';
import { SIMULATED, SIMULATED_ENDING, isPlaced } from '../../format/club.js';
import { correctSample } from '../../model/corrections.js';
import { messageOf } from '../../model/errors.js';
import type { Pose } from '../../model/pose.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { mergeByTime } from '../../operators/merge-by-time.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import { trackLive } from '../../pipelines/track-poses.js';
import type { Sink } from '../../runtime/sink.js';
import { Audience, helloOf, toFrame, type Frame } from '../../sinks/live/audience.js';
import { liveWriter } from '../../sinks/live/live-writer.js';
import type { OpenClub } from './club-file.js';
import { callOf, hasUwb, playingSetup } from './device-calls.js';
import { RequestError } from './http.js';
import { localDate } from './library.js';
import { RunningDevice } from './running-device.js';
import { Take } from './take.js';

/** Milliseconds after which a tracker that has failed is started again. */
const RESTART_AFTER = 5000;

/** What is live in a club: its devices, the tracker behind the court, and the recording that is being made. */
export class Studio {
  readonly audience = new Audience();
  take: Take | undefined;
  /** Why the latest recording ended badly. */
  failure: string | undefined;
  #open: OpenClub;
  #devices = new Map<string, RunningDevice>();
  #tracking: { readonly stop: () => void; readonly ended: Promise<unknown> } | undefined;

  constructor(open: OpenClub) {
    this.#open = open;
  }

  get open(): OpenClub {
    return this.#open;
  }

  get deviceStates(): Record<string, DeviceState> {
    return Object.fromEntries([...this.#devices].map(([id, { state }]) => [id, state]));
  }

  /** Connects the club's devices and tracks them. A device that has not changed stays connected. */
  async use(open: OpenClub): Promise<void> {
    this.#open = open;
    const calls = new Map(open.club.devices.map((device) => [device.id, callOf(device, open)]));
    const outdated = [...this.#devices].filter(([id, { key }]) => calls.get(id)?.key !== key);
    await Promise.all(outdated.map(([, device]) => device.stop()));
    for (const [id] of outdated) this.#devices.delete(id);
    this.#devices = new Map(
      [...calls].map(([id, call]) => [id, this.#devices.get(id) ?? new RunningDevice(call)]),
    );
    this.#track(playingSetup(open));
  }

  /** Starts a recording in the folder that `makeFolder` makes. The court's totals start again with it. */
  record(purpose: TakePurpose, title: string, makeFolder: (name: string) => string): void {
    const { club } = this.#open;
    const playing = playingSetup(this.#open);
    const refuse = (reason: string): never => {
      throw new RequestError(409, reason);
    };
    if (this.take) refuse('A recording is being made already.');
    if (club.devices.length === 0) refuse('There is no device to record. Add one in the set-up.');
    if (playing.athletes.length === 0) refuse('Nobody plays. Choose at least one athlete.');
    const used = hasUwb(club) ? club.anchors : [];
    const unplaced = used.find((anchor) => !isPlaced(anchor));
    if (unplaced && purpose !== 'survey')
      refuse(`Anchor ${unplaced.id} has no place yet. Give it one in the set-up.`);

    const name = club.devices.some(({ source }) => source === SIMULATED) ? title + SIMULATED_ENDING : title;
    // The survey takes the places of these away again.
    const anchors = used.map(({ id, x = 0, y = 0, z }) => ({ id, x, y, z }));
    const setup = { ...playing, name, date: localDate(new Date()), anchors };
    const take = new Take({ purpose, folder: makeFolder(name), setup, samples: this.#samplesOf(setup) });
    [this.take, this.failure] = [take, undefined];
    void take.ended.then((failure) => ([this.take, this.failure] = [undefined, failure]));
    this.#track({ ...playing, name });
  }

  async stopRecording(): Promise<void> {
    this.take?.stop();
    await this.take?.ended;
    this.#track(playingSetup(this.#open));
  }

  async close(): Promise<void> {
    this.take?.stop();
    this.#tracking?.stop();
    const devices = [...this.#devices.values()].map((device) => device.stop());
    await Promise.all([this.take?.ended, this.#tracking?.ended, ...devices]);
    this.audience.dismiss();
  }

  /** The devices' samples in time order, corrected, and only those that a set-up knows. */
  #samplesOf({ athletes, anchors }: Setup): Observable<Sample> {
    const { corrections } = this.#open.club;
    const [players, placed] = [athletes, anchors].map((items) => new Set(items.map(({ id }) => id)));
    const isKnown = (sample: Sample): boolean =>
      sample.kind === 'sync' ||
      Boolean(players?.has(sample.athlete) && (sample.kind !== 'range' || placed?.has(sample.anchor)));
    const sources: Observable<Sample>[] = [...this.#devices.values()].map(({ samples }) => samples);
    return mergeByTime(sources.length > 0 ? sources : [NEVER]).pipe(
      map((sample) => correctSample(sample, corrections)),
      filter(isKnown),
    );
  }

  /** Starts the tracker anew. What the one before it still has to say is not sent. */
  #track(setup: Setup): void {
    this.#tracking?.stop();
    const stopping = new AbortController();
    const broadcast = (frame: Frame): void => {
      if (!stopping.signal.aborted) this.audience.broadcast(frame);
    };
    const outlet = { broadcast, close: () => undefined };
    // A sensor that nobody uses today may well be off.
    const otherTroubles = () =>
      [...this.#devices.values()]
        .flatMap(({ troubles }) => troubles)
        .filter(({ athlete }) => athlete === undefined || setup.athletes.some(({ id }) => id === athlete));
    const sink: Sink<Pose> = { open: (context) => liveWriter({ setup, outlet, otherTroubles }, context) };
    let restart: NodeJS.Timeout | undefined;

    broadcast(toFrame(helloOf(setup)));
    const ended = runPipeline(
      () => ({ source: this.#samplesOf(setup).pipe(trackLive({ setup })), sinks: [sink] }),
      {
        signal: stopping.signal,
      },
    ).catch((error: unknown) => {
      broadcast(toFrame({ type: 'failure', message: `The live court has stopped. ${messageOf(error)}` }));
      if (!stopping.signal.aborted) restart = setTimeout(() => this.#track(setup), RESTART_AFTER);
    });
    const stop = (): void => {
      clearTimeout(restart);
      stopping.abort();
    };
    this.#tracking = { stop, ended };
  }
}

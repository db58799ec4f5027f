/** The court and the chairs in Foxglove's own message types. */
import { LINE_WIDTH, drawCourt } from '../../format/court-drawing.js';
import { nameOf } from '../../format/names.js';
import type { Pose } from '../../model/pose.js';
import type { Point, Setup } from '../../model/setup.js';
import { teamsOf } from '../../format/teams.js';

/** The fixed frame: x along the court, y across, z up. */
const FRAME = 'court';
/** Seconds after which a chair that is no longer tracked disappears. */
const CHAIR_LIFETIME = 2;
/** Metres: about a sports chair up to its seat. */
const CHAIR_SIZE = { x: 0.8, y: 0.8, z: 0.5 };
const ARROW = { shaft_length: 0.6, shaft_diameter: 0.1, head_length: 0.3, head_diameter: 0.3 };
const LINE_STRIP = 0;

/** Shows on both the light and the dark theme. */
const GREY = { r: 0.55, g: 0.6, b: 0.65, a: 1 };
const TEAM_COLORS = [
  { r: 1, g: 0.71, b: 0.24, a: 1 },
  { r: 0.16, g: 0.44, b: 0.9, a: 1 },
  { r: 0.45, g: 0.88, b: 0.7, a: 1 },
  { r: 0.66, g: 0.25, b: 0.7, a: 1 },
];

/** Seconds as Foxglove's unsigned time, to the microsecond. It has no time before zero. */
export function stampOf(time: number): { sec: number; nsec: number } {
  const microseconds = Math.max(0, Math.round(time * 1e6));
  return { sec: Math.floor(microseconds / 1e6), nsec: (microseconds % 1e6) * 1000 };
}

function placed({ x, y }: Point, z: number, heading = 0): { position: object; orientation: object } {
  const orientation = { x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) };
  return { position: { x, y, z }, orientation };
}

function label(text: string, at: Point, z: number): object {
  return { pose: placed(at, z), text, color: GREY, font_size: 0.4, billboard: true, scale_invariant: false };
}

function entity(id: string, time: number, lifetime: number, shapes: object): object {
  const none = {
    arrows: [],
    cubes: [],
    spheres: [],
    cylinders: [],
    lines: [],
    triangles: [],
    texts: [],
    models: [],
  };
  const times = { timestamp: stampOf(time), lifetime: stampOf(lifetime) };
  return { id, frame_id: FRAME, frame_locked: false, metadata: [], ...times, ...none, ...shapes };
}

/** A SceneUpdate with the lines and the anchors, which stay for good. */
export function courtScene(setup: Setup, time: number): object {
  const lines = drawCourt(setup).lines.map((line) => ({
    type: LINE_STRIP,
    pose: placed({ x: 0, y: 0 }, 0),
    thickness: LINE_WIDTH,
    scale_invariant: false,
    points: line.map(({ x, y }) => ({ x, y, z: 0 })),
    color: GREY,
    colors: [],
    indices: [],
  }));
  const size = { x: 0.25, y: 0.25, z: 0.25 };
  const spheres = setup.anchors.map((anchor) => ({ pose: placed(anchor, anchor.z), size, color: GREY }));
  const texts = setup.anchors.map((anchor) => label(anchor.id, anchor, anchor.z + 0.5));
  return {
    deletions: [],
    entities: [entity('lines', time, 0, { lines }), entity('anchors', time, 0, { spheres, texts })],
  };
}

/** A SceneUpdate with a block, a name and, where the heading is known, an arrow for each pose. */
export function chairsScene({ athletes }: Setup, poses: readonly Pose[]): object {
  const teams = teamsOf(athletes);
  const entities = poses.map((pose) => {
    const athlete = athletes.find(({ id }) => id === pose.athlete);
    const color = TEAM_COLORS[teams.indexOf(athlete?.team)] ?? GREY;
    return entity(pose.athlete, pose.time, CHAIR_LIFETIME, {
      cubes: [{ pose: placed(pose, CHAIR_SIZE.z / 2, pose.heading), size: CHAIR_SIZE, color }],
      arrows:
        pose.heading === undefined
          ? []
          : [{ pose: placed(pose, CHAIR_SIZE.z, pose.heading), ...ARROW, color }],
      texts: [label(nameOf(athlete ?? { id: pose.athlete }), pose, 1.2)],
    });
  });
  return { deletions: [], entities };
}

/** A PoseInFrame. An unknown heading points along +x. */
export function poseInFrame(pose: Pose): object {
  return { timestamp: stampOf(pose.time), frame_id: FRAME, pose: placed(pose, 0, pose.heading) };
}

/** A FrameTransform from the court to the chair, for a camera to follow. */
export function chairTransform(pose: Pose): object {
  const { position, orientation } = placed(pose, 0, pose.heading);
  const frames = { parent_frame_id: FRAME, child_frame_id: `chair/${pose.athlete}` };
  return { timestamp: stampOf(pose.time), ...frames, translation: position, rotation: orientation };
}

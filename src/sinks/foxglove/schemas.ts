/** JSON Schemas of the messages. Foxglove knows its own types by name, and uses these to list their fields. */
import { POSE_COLUMNS } from '../../format/pose-record.js';

type Schema = Readonly<Record<string, unknown>>;

const [number, string, boolean] = [{ type: 'number' }, { type: 'string' }, { type: 'boolean' }];
const object = (properties: Readonly<Record<string, Schema>>): Schema => ({ type: 'object', properties });
const list = (items: Schema): Schema => ({ type: 'array', items });
const numbers = (...names: string[]): Record<string, Schema> =>
  Object.fromEntries(names.map((name) => [name, number]));

const time = object({ sec: { type: 'integer' }, nsec: { type: 'integer' } });
const vector = object(numbers('x', 'y', 'z'));
const quaternion = object(numbers('x', 'y', 'z', 'w'));
const color = object(numbers('r', 'g', 'b', 'a'));
const pose = object({ position: vector, orientation: quaternion });

const primitive = (fields: Readonly<Record<string, Schema>>): Schema =>
  list(object({ pose, color, ...fields }));
const mesh = { points: list(vector), colors: list(color), indices: list(number) };

const entity = object({
  timestamp: time,
  frame_id: string,
  id: string,
  lifetime: time,
  frame_locked: boolean,
  metadata: list(object({ key: string, value: string })),
  arrows: primitive(numbers('shaft_length', 'shaft_diameter', 'head_length', 'head_diameter')),
  cubes: primitive({ size: vector }),
  spheres: primitive({ size: vector }),
  cylinders: primitive({ size: vector, ...numbers('bottom_scale', 'top_scale') }),
  lines: primitive({ ...mesh, ...numbers('type', 'thickness'), scale_invariant: boolean }),
  triangles: primitive(mesh),
  texts: primitive({ text: string, font_size: number, billboard: boolean, scale_invariant: boolean }),
  models: primitive({ scale: vector, url: string }),
});

export const SCHEMAS = {
  'foxglove.SceneUpdate': object({
    deletions: list(object({ timestamp: time, type: number, id: string })),
    entities: list(entity),
  }),
  'foxglove.PoseInFrame': object({ timestamp: time, frame_id: string, pose }),
  'foxglove.FrameTransform': object({
    timestamp: time,
    parent_frame_id: string,
    child_frame_id: string,
    translation: vector,
    rotation: quaternion,
  }),
  'wheeltrack.Pose': object({
    ...Object.fromEntries(POSE_COLUMNS.map((name) => [name, number])),
    corr_xy: number,
    athlete: string,
    status: string,
  }),
};

export type SchemaName = keyof typeof SCHEMAS;

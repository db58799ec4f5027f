export type { FrameMount, Mounts, SensorDirection, WheelMount } from '../model/mounts.js';
export type { ImuSample } from '../model/samples.js';

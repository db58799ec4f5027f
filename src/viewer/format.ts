const pad = (value: number): string => String(value).padStart(2, '0');

/** Seconds as 1:05 or 1:02:05. */
export function formatDuration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}

/** Data time from here on is Unix time: it is the year 2001. */
const UNIX_TIME = 1e9;

/** Unix time as the time of day, and other data time as a duration. */
export function formatTime(time: number): string {
  return time >= UNIX_TIME ? new Date(time * 1000).toLocaleTimeString() : formatDuration(time);
}

/** A number's size with fixed decimals, or a dash when it is not known. */
export function formatSize(value: number | null | undefined, decimals: number): string {
  return value === null || value === undefined ? '–' : Math.abs(value).toFixed(decimals);
}

/** Such as `1 chair` or `2 chairs`. */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

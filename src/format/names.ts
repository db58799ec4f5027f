import type { Athlete } from '../model/setup.js';

/** What to call an athlete: their name or, without one, "No. 4" for a shirt number and else the id. */
export function nameOf({ id, name }: Pick<Athlete, 'id' | 'name'>): string {
  if (name?.trim()) return name;
  return /^\d+$/.test(id) ? `No. ${id}` : id;
}

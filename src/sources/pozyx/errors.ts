/** The values of the error register that ranging can give, and what they mean. */
const MEANINGS = new Map([
  [0x04, 'the radio queue is full'],
  [0x06, 'the UWB settings are wrong'],
  [0x07, 'the operation queue is full'],
  [0x08, 'a bus fault'],
  [0x0d, 'bad parameters'],
  [0x10, 'it is out of memory'],
  [0x11, 'ranging failed'],
  [0x12, 'ranging timed out'],
  [0x13, 'ranging timed out'],
  [0x14, 'it transmitted too late'],
  [0x15, 'the radio is busy'],
  [0x17, 'no acknowledgement came'],
]);

/** Who let an exchange down: the Pozyx on the port, the tag that it called, or the ranging itself. */
export type Culprit = 'port' | 'tag' | 'ranging';

/** An exchange that gave no range. */
export class PozyxFailure extends Error {
  readonly culprit: Culprit;

  constructor(culprit: Culprit, message: string) {
    super(message);
    this.culprit = culprit;
  }
}

/** An error code in words. */
export function describeError(code: number): string {
  const hex = `error 0x${code.toString(16).toUpperCase().padStart(2, '0')}`;
  const meaning = MEANINGS.get(code);
  return meaning === undefined ? hex : `${meaning}, ${hex}`;
}

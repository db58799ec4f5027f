const [ERR, RX_DATA, FUNC] = [0x01, 0x08, 0x10];
const [REFUSED, OK] = [Buffer.of(0), Buffer.of(1)];

/**
 * A Pozyx on a cable, with the tags that it can call by radio. It knows the registers and functions of ranging
 * and of the IMU. As pypozyx expects, every message from a tag raises RX_DATA, its one-byte answer to a call too.
 * A tag hears nothing while it ranges.
 *
 * `measure(tag, anchor)` gives `{ ms, mm }`, `{ error }`, 'stale' to flag success and store nothing new, or
 * undefined while the ranging goes on; it is asked again at each read of the flags.
 */
export class PozyxEmulator {
  /** Every request so far. */
  requests = [];
  /** The ids of the tags that hear the radio. */
  tags;
  /** Set bits here to leave flags from earlier. */
  flags = 0;
  /** May send a reply later, changed, or not at all. */
  deliver = (request, send) => send();
  /** The start of a request, such as `R,82`, just before which a remote tag finishes its ranging. */
  finishesBefore;
  /** The reads of the flags that a ranging takes. */
  rangingPolls = 0;
  /** Milliseconds that a tag takes to answer. */
  answerDelay = 0;
  /** Gives a radio's accelerations in mg and its rates in deg/s. */
  imu = () => [0, 0, 1000, 0, 0, 0];
  #id;
  #measure;
  #error = 0;
  #stored = new Map();
  #tx = Buffer.alloc(0);
  #rx = { from: 0, data: Buffer.alloc(0) };
  #ranging;

  constructor(wire, { id = 0x6e00, tags = [], measure }) {
    [this.#id, this.tags, this.#measure] = [id, new Set(tags), measure];
    wire.onCommand((request) => {
      this.requests.push(request);
      if (this.finishesBefore && request.startsWith(this.finishesBefore)) this.#finishRanging();
      const reply = this.#answer(request.split(','));
      if (reply) this.deliver(request, (text = `D,${reply.toString('hex')}`) => wire.send(`${text}\r\n`));
    });
  }

  #answer([kind, address, ...rest]) {
    if (kind === 'R') return this.#read(address)?.subarray(0, Number(rest[0]));
    if (kind === 'F') return this.#call(address, Buffer.from(rest[0], 'hex')).subarray(0, Number(rest[1]));
    return undefined;
  }

  #read(address) {
    const u16 = (value) => [value & 0xff, value >> 8];
    if (address === '00') return Buffer.of(0x43, 0x22);
    if (address === '1a') return Buffer.from(u16(this.#id));
    if (address === '82') return Buffer.of(...u16(this.#rx.from), this.#rx.data.length);
    if (address === '54') return this.#sensors(this.#id);
    if (address === '05' && this.flags === 0 && this.#ranging && this.#ranging.polls-- <= 0)
      this.#finishRanging();
    const value = { '04': this.#error, '05': this.flags }[address];
    if (address === '04') this.#error = 0;
    if (address === '05') this.flags = 0;
    return value === undefined ? undefined : Buffer.of(value);
  }

  #sensors(radio) {
    const values = this.imu(radio);
    const registers = [...values.slice(0, 3), 320, -80, -640, ...values.slice(3).map((rate) => 16 * rate)];
    return Buffer.from(Int16Array.from(registers).buffer);
  }

  #call(address, parameters) {
    if (address === 'b5' || address === 'c7') return this.#rangingCall(this.#id, address, parameters);
    if (address === 'b4') return Buffer.concat([OK, this.#rx.data.subarray(parameters[0])]);
    if (address === 'b2') this.#tx = parameters.subarray(1);
    else if (address === 'b3') this.#send(parameters.readUInt16LE(), parameters[2]);
    else return REFUSED;
    return OK;
  }

  #rangingCall(tag, address, parameters) {
    const anchor = parameters.readUInt16LE();
    const stored = this.#stored.get(`${tag} ${anchor}`);
    if (address === 'c7') return stored ? Buffer.concat([OK, stored]) : REFUSED;
    this.#ranging = { tag, anchor, polls: this.rangingPolls };
    return OK;
  }

  #send(tag, operation) {
    const busy = this.#ranging?.tag === tag && this.#ranging.polls > 0;
    if (!this.tags.has(tag) || busy) return this.#fail(0x17);
    const [address, rest] = [this.#tx.toString('hex', 0, 1), this.#tx.subarray(1)];
    const answer = () => {
      const isRead = operation === 0x02 && address === '54';
      const data = isRead ? this.#sensors(tag).subarray(0, rest[0]) : this.#rangingCall(tag, address, rest);
      this.#rx = { from: tag, data };
      this.flags |= FUNC | RX_DATA;
    };
    if (this.answerDelay > 0) setTimeout(answer, this.answerDelay);
    else answer();
  }

  #fail(code) {
    this.#error = code;
    this.flags |= ERR;
  }

  #finishRanging() {
    const { tag, anchor } = this.#ranging ?? {};
    const result = this.#ranging && this.#measure(tag, anchor);
    if (!result) return;
    this.#ranging = undefined;
    if (result.error) return this.#fail(result.error);
    const range = Buffer.alloc(10);
    range.writeUInt32LE(Math.round(result.ms ?? 0) % 2 ** 32);
    range.writeUInt32LE(Math.round(result.mm ?? 0), 4);
    range.writeInt16LE(-88, 8);
    if (result !== 'stale') this.#stored.set(`${tag} ${anchor}`, range);
    if (tag !== this.#id) this.#rx = { from: tag, data: range.subarray(4, 8) };
    this.flags |= tag === this.#id ? FUNC : RX_DATA;
  }
}

import { every } from './watch.js';

const fixed = (...values) =>
  values.map((value) => (Number.isNaN(value) ? 'nan' : value.toFixed(2))).join(',');

/** What a tag prints for each command, given its ranges by the anchors' ids. */
export function tagLines(ranges) {
  const groups = Object.entries(ranges);
  const csv = groups.map(([id, range], i) => `AN${i},${id},${fixed(i, -1, 2.5, range)}`);
  const text = groups.map(([id, range], i) => `${id}[${fixed(i, -1, 2.5)}]=${fixed(range)}`);
  return {
    lec: `DIST,${groups.length},${csv.join(',')},POS,4.00,3.00,0.40,82\r\n`,
    les: `${text.join(' ')} le_us=2800 est[4.00,3.00,0.40,82]\r\n`,
    lep: 'POS,4.00,3.00,0.40,82\r\n',
  };
}

/** What a listener prints for each command, given [x, y] by the tags' ids. */
export function listenerLines(positions) {
  const tags = Object.entries(positions).map(([id, [x, y]]) => [id, `${fixed(x, y, 0.4)},82,x0D`]);
  const text = tags.map(([id, fix], i) => ` ${i}) ${id}[${fix}]\r\n`).join('');
  return {
    lec: tags.map(([id, fix], i) => `POS,${i},${id},${fix}\r\n`).join(''),
    les: `[000123.450 INF] loc_data: ${tags.length}\r\n${text}`,
  };
}

/** A DWM1001 on a cable: its binary mode, and its shell, whose streams toggle. Enter repeats the last command. */
export class Dwm1001Emulator {
  /** Every command that the shell has run. */
  commands = [];
  /** What each stream prints ten times a second. */
  lines;
  #wire;
  #shell;
  #streams;
  #enterAt = -Infinity;
  #last = '';
  #lowPower;
  #byteAt = -Infinity;

  constructor(wire, { lines, streams = [], shell = streams.length > 0, lowPower = false }) {
    this.#lowPower = lowPower;
    [this.#wire, this.lines, this.#shell, this.#streams] = [wire, lines, shell, new Set(streams)];
    this.#last = streams.at(-1) ?? '';
    wire.onCommand((command) => (this.#shell ? this.#run(command) : this.#wake(command)));
    every(100, () => this.#streams.forEach((stream) => wire.send(this.lines[stream] ?? '')));
  }

  /** Back to binary mode, as after a power cut. */
  restart() {
    [this.#shell, this.#last] = [false, ''];
    this.#streams.clear();
  }

  #wake(command) {
    // In low-power mode the first byte only wakes it, what follows at once is lost, and it soon sleeps again.
    const idle = performance.now() - this.#byteAt;
    this.#byteAt = performance.now();
    if (this.#lowPower && (idle > 500 || idle < 5)) return void (this.#enterAt = -Infinity);
    this.#shell = command === '' && performance.now() - this.#enterAt < 1000;
    this.#enterAt = command === '' ? performance.now() : -Infinity;
    this.#wire.send(this.#shell ? '\r\nDWM1001 TWR Real Time Location System\r\n\r\ndwm> ' : '\x40\x01\x01');
  }

  #run(typed) {
    const command = (this.#last = typed || this.#last);
    this.commands.push(command);
    this.#wire.send(`${typed}\r\n`);
    if (command === 'reset') return this.restart();
    if (command === 'si') this.#wire.send('[000017.330 INF] sys: fw2 fw_ver=x01030001\r\n');
    if (/^le[csp]$/.test(command) && !this.#streams.delete(command)) this.#streams.add(command);
    this.#wire.send('dwm> ');
  }
}

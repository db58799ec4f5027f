/** JSON as people type it: comments and trailing commas are allowed, and a mistake is reported with its line. */
import {
  applyEdits,
  createScanner,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  visit,
  type Node,
} from 'jsonc-parser';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { headerKey } from '../table/index.js';

const SYNTAX = { allowTrailingComma: true };
/** Far deeper than any setup, and far from the end of the stack. */
const MAX_DEPTH = 100;

const EXPECTED: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a name in straight double quotes',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a comma or }',
  CloseBracketExpected: 'a comma or ]',
  EndOfFileExpected: 'the end of the file',
  UnexpectedEndOfComment: 'the end of the comment, */',
  UnexpectedEndOfString: 'a closing quote on this line',
  InvalidEscapeCharacter: 'each \\ in a text to be written as \\\\',
};
const A_VALUE = 'a value, such as 2.5 or "text" in straight double quotes';

/** Text that is pasted from a web page is indented with no-break spaces. */
const withPlainSpaces = (text: string): string =>
  text.replace(/("(?:[^"\\\r\n]|\\.)*")|[^\S\r\n]/g, (_, quoted?: string) => quoted ?? ' ');

function treeOf(typed: string, file: string): Node {
  const text = withPlainSpaces(typed);
  const open: Set<string>[] = [];
  function refuse(message: string, line: number): never {
    throw new InputError(message, { file, line: line + 1 });
  }
  function begin(_offset: number, _length: number, line: number): void {
    if (open.push(new Set()) > MAX_DEPTH) refuse('This is not a setup: expected less nesting.', line);
  }
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(key, _offset, _length, line) {
        if (open.at(-1)?.has(key)) refuse(`${quote(key)} is given twice in one object. Remove one.`, line);
        open.at(-1)?.add(key);
      },
      onError(code, offset, length, line) {
        const found = text.slice(offset, offset + Math.min(length, 40)) || 'the end of the file';
        const expected = EXPECTED[printParseErrorCode(code)] ?? A_VALUE;
        refuse(`This is not valid JSON: found ${found} but expected ${expected}.`, line);
      },
    },
    SYNTAX,
  );
  return parseTree(text, [], SYNTAX) ?? refuse('The file is empty.', 0);
}

/** The value that a JSON text holds. `file` is for messages. */
export function parseJsonText(text: string, file: string): unknown {
  return getNodeValue(treeOf(text, file));
}

/** A step into JSON: a key, in any case and punctuation, or the item of a list that has an id. */
export type JsonStep = string | { readonly id: string };

/** One change to a JSON text. */
export interface JsonEdit {
  /** Such as `['anchors', { id: 'A1' }, 'x']`. Objects that are missing on the way are made. */
  readonly path: readonly JsonStep[];
  /** Undefined removes what is there. */
  readonly value: unknown;
}

function childOf(node: Node, step: JsonStep): Node | undefined {
  if (typeof step !== 'string')
    return node.children?.find((item) => String(childOf(item, 'id')?.value) === step.id);
  const named = ({ children }: Node): boolean => headerKey(String(children?.[0]?.value)) === headerKey(step);
  return node.type === 'object' ? node.children?.find(named)?.children?.[1] : undefined;
}

/** A value on one line, except that a list of objects has a line for each. */
function spell(value: unknown, indent: string): string {
  const oneLine = (item: unknown): string => JSON.stringify(item, null, 1).replace(/\n */g, ' ');
  if (!Array.isArray(value) || typeof value[0] !== 'object') return oneLine(value);
  return `[${value.map((item) => `\n${indent}  ${oneLine(item)}`).join(',')}\n${indent}]`;
}

/** What a step that is missing must hold, so that `value` is at the end of the `rest`. */
const nested = (rest: readonly JsonStep[], value: unknown): unknown =>
  rest.reduceRight(
    (inner, step) => (typeof step === 'string' ? { [step]: inner } : [{ ...step, ...(inner as object) }]),
    value,
  );

/** The text without a member or an item and its comma. The comments around it stay. */
function removed(text: string, node: Node): string {
  const { offset, length, parent } = node.parent?.type === 'property' ? node.parent : node;
  const scanner = createScanner(withPlainSpaces(text), true);
  const commaAfter = (from: number): number | undefined => {
    scanner.setPosition(from);
    scanner.scan();
    return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
  };
  const previous = parent?.children?.findLast((child) => child.offset < offset);
  const comma = commaAfter(offset + length) ?? (previous && commaAfter(previous.offset + previous.length));
  const before = text.slice(0, offset);
  // A line comment before it needs its line end, unless one follows.
  const endsLine = /^,?[ \t]*[\r\n]/.test(text.slice(offset + length));
  const start = (endsLine ? before.trimEnd() : before).length;
  const cuts = [{ offset: start, length: offset + length - start, content: '' }];
  if (comma !== undefined) cuts.push({ offset: comma, length: 1, content: '' });
  return applyEdits(text, cuts);
}

/** A JSON text with one change. The rest stays as typed, comments included. `file` is for messages. */
export function editJsonText(text: string, { path, value }: JsonEdit, file: string): string {
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const indentAt = (offset: number): string =>
    /^[ \t]*/.exec(text.slice(0, offset).split(lineEnd).at(-1) ?? '')?.[0] ?? '';
  const put = (from: number, to: number, json: string): string =>
    text.slice(0, from) + json.replaceAll('\n', lineEnd) + text.slice(to);
  const replace = ({ offset, length }: Node, by: unknown): string =>
    put(offset, offset + length, spell(by, indentAt(offset)));

  let node = treeOf(text, file);
  for (const [depth, step] of path.entries()) {
    const child = childOf(node, step);
    if (child) {
      node = child;
      continue;
    }
    if (value === undefined) return text;
    const last = node.children?.at(-1);
    if (!last) return replace(node, nested(path.slice(depth), value));
    const [indent, inner] = [indentAt(last.offset), nested(path.slice(depth + 1), value)];
    const added =
      typeof step === 'string'
        ? `${JSON.stringify(step)}: ${spell(inner, indent)}`
        : spell({ ...step, ...(inner as object) }, indent);
    const gap = text.slice(node.offset, last.offset).includes(lineEnd) ? `\n${indent}` : ' ';
    const end = last.offset + last.length;
    return put(end, end, `,${gap}${added}`);
  }
  return value === undefined ? removed(text, node) : replace(node, value);
}

import { escapeHtml } from '../../format/text.js';

/** HTML or SVG that is safe to put in a page as it is. */
export class Markup {
  /** Only for text that the program wrote itself. Anything from a user goes through `html`. */
  constructor(readonly text: string) {}
}

/** What a template takes. Strings are escaped, lists are joined, and `false` and nothing leave no trace. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null || content === undefined) return '';
  return typeof content === 'object' ? content.map(render).join('') : escapeHtml(String(content));
}

/**
 * A template tag that escapes what is put in, for content and quoted attributes. The template's own indentation
 * is dropped.
 *
 * @example
 * html`<ul>${names.map((name) => html`<li title="${name}">${name}</li>`)}</ul>`;
 */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s*/g, '\n') + render(values[i])).join(''));
}

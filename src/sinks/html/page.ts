import { Markup, html, type Content } from './markup.js';
import { STYLES } from './styles.js';

/** What a page is made of. */
export interface PageOptions {
  /** The small line above the title, such as "Match report". */
  readonly kind: string;
  readonly title: string;
  /** Short facts, shown in a row under the title. */
  readonly facts?: readonly string[];
  readonly body: Content;
  /** CSS that only this page needs. Never a user's text. */
  readonly styles?: string;
}

/** The page may run no script and ask for nothing, whatever ends up in it. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** A whole HTML document that needs no other file, styled for screen and print. */
export function page({ kind, title, facts = [], body, styles = '' }: PageOptions): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · ${kind}</title>
        <link rel="icon" href="data:," />
        ${new Markup(`<style>${STYLES}${styles}</style>`)}
      </head>
      <body>
        <header class="masthead">
          <p class="kind">wheeltrack · ${kind}</p>
          <h1>${title}</h1>
          <ul class="facts">
            ${facts.map((fact) => html`<li>${fact}</li>`)}
          </ul>
        </header>
        <main>${body}</main>
      </body>
    </html> `.text;
}

/** A white panel under a heading. */
export function section(title: Content, body: Content): Markup {
  return html`<section class="panel">
    <h2>${title}</h2>
    ${body}
  </section>`;
}

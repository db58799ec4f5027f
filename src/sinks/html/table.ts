import { html, type Content, type Markup } from './markup.js';

/** The head of one column. */
export interface Column {
  readonly label: string;
  /** Shown under the label. */
  readonly unit?: string | undefined;
}

/** What a table shows. */
export interface TableOptions {
  readonly caption?: Content;
  readonly columns: readonly Column[];
  /** The first cell of a row is its heading. */
  readonly rows: readonly (readonly Content[])[];
  /** How many columns, from the left, hold text rather than numbers. Default 1. */
  readonly textColumns?: number;
}

/** A number with fixed decimals and thousands marked, or a dash for what is not known. */
export function formatNumber(value: number | null | undefined, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString('en-US', { ...digits, signDisplay: 'negative' });
}

/** A table with row and column headings, which scrolls sideways on a narrow screen. */
export function table({ caption, columns, rows, textColumns = 1 }: TableOptions): Markup {
  const align = (i: number): Content => i < textColumns && html` class="text"`;
  const head = ({ label, unit }: Column, i: number): Markup =>
    html`<th scope="col" ${align(i)}>${label}${unit !== undefined && html` <small>${unit}</small>`}</th>`;
  const cell = (content: Content, i: number): Markup =>
    i === 0 ? html`<th scope="row" ${align(i)}>${content}</th>` : html`<td${align(i)}>${content}</td>`;
  return html`<div class="table">
    <table>
      ${
        caption !== undefined &&
        html`<caption>
          ${caption}
        </caption>`
      }
      <thead>
        <tr>
          ${columns.map(head)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map(cell)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

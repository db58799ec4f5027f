/**
 * The look that all pages share. Classes for their bodies: `panel`, `columns` (side by side while there is room),
 * `note`, `notice`, and `series-0` to `series-5`, which set `--series` and `--dash`. The first four have the hues
 * of the viewer's teams, dark enough for white paper.
 */
export const STYLES = `
:root { --ink: #14202e; --muted: #556373; --rule: #d9dfe6; --wash: #f2f4f7; --brand: #10263f; color-scheme: light; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; background: var(--wash); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.45 Inter, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif; font-variant-numeric: tabular-nums; }
a { color: inherit; text-decoration-color: #a9b4c0; text-underline-offset: 3px; }
.masthead { background: var(--brand); color: #fff; padding: 28px max(24px, 50% - 556px) 24px; border-bottom: 4px solid #f0a030; }
.kind { margin: 0; color: #f5be6e; font-size: 12px; font-weight: 700; letter-spacing: .12em; text-transform: uppercase; }
h1 { margin: 2px 0 6px; font-size: 32px; line-height: 1.15; letter-spacing: -.01em; }
h2 { margin: 0 0 14px; font-size: 20px; line-height: 1.25; break-after: avoid; }
h3, figcaption, caption { margin: 0 0 6px; font-size: 13px; font-weight: 700; text-align: left; break-after: avoid; }
.facts { display: flex; flex-wrap: wrap; gap: 2px 22px; margin: 0; padding: 0; list-style: none; color: #cdd8e4; }
main { max-width: 1160px; margin: 0 auto; padding: 24px; }
.panel { margin-bottom: 20px; padding: 22px 24px; background: #fff; border: 1px solid var(--rule); border-radius: 10px; }
.panel > * + * { margin-top: 18px; }
.panel > h2 + * { margin-top: 0; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 280px), 1fr)); gap: 18px 28px; }
.note, .panel > .note { margin: 8px 0 0; color: var(--muted); font-size: 13px; }
.notice { margin: 0 0 20px; padding: 12px 16px; background: #fff6e5; border-left: 4px solid #c77700; border-radius: 4px; }
.table { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; overflow-wrap: normal; }
th, td { padding: 6px 8px; border-bottom: 1px solid var(--rule); text-align: right; }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
th { font-weight: 600; }
.text { text-align: left; }
tbody .text { min-width: 6em; overflow-wrap: anywhere; }
thead th { color: var(--muted); font-size: 12px; line-height: 1.25; vertical-align: bottom; border-bottom: 2px solid var(--ink); }
thead small { display: block; font-size: 11px; font-weight: 400; }
figure { margin: 0; min-width: 0; }
figure, tr { break-inside: avoid; }
svg { display: block; width: 100%; height: auto; }
.chart text { fill: var(--muted); font-size: 12px; }
.chart .grid { stroke: #e6eaef; }
.chart .axis { stroke: #8794a3; }
.line { fill: none; stroke: var(--series); stroke-dasharray: var(--dash); stroke-width: 1.6; stroke-linejoin: round; stroke-linecap: round; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 4px 0 0; padding: 0; list-style: none; font-size: 12px; }
.legend svg { display: inline-block; width: 28px; height: 8px; margin-right: 6px; }
.legend .line { stroke-width: 2; }
.series-0 { --series: #c8500a; --dash: none; }
.series-1 { --series: #1c5fd6; --dash: 6 4; }
.series-2 { --series: #00795a; --dash: 1 4; }
.series-3 { --series: #9c36a8; --dash: 9 4 1 4; }
.series-4 { --series: #3c4652; --dash: 3 4; }
.series-5 { --series: #b3264a; --dash: 13 5; }
@media (max-width: 600px) { main { padding: 12px; } .panel { padding: 16px; } }
@page { margin: 13mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Arial, sans-serif; color: #556373; } }
@media print {
  body { background: none; zoom: .68; }
  a { text-decoration: none; }
  .masthead { padding: 0 0 14px; background: none; color: var(--ink); }
  .kind, .facts { color: var(--muted); }
  main { max-width: none; padding: 20px 0 0; }
  .panel { margin-bottom: 30px; padding: 0; border: 0; }
  .table { overflow: visible; }
}
`;

/** What the report adds to the shared styles. Heat is shown by lightness, so it survives a grey print. */
export const REPORT_STYLES = `
h2 small { color: var(--muted); font-size: 14px; font-weight: 400; }
dl, dd { margin: 0; }
dd small { color: var(--muted); font-weight: 400; }
.definitions { position: absolute; width: 0; height: 0; }
.badge { display: inline-block; width: max-content; max-width: 12em; padding: 0 9px; border-radius: 10px; background: var(--series); color: #fff;
  font-size: 12px; font-weight: 600; line-height: 20px; vertical-align: middle; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(120px, 1fr)); gap: 10px; }
.tiles > div { padding: 9px 12px; background: var(--wash); border-radius: 8px; }
.tiles dt { color: var(--muted); font-size: 12px; }
.tiles dd { font-size: 23px; font-weight: 700; line-height: 1.25; }
.tiles small { font-size: 13px; }
.class { color: var(--muted); font-weight: 400; white-space: nowrap; }
.headlines { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 250px), 1fr)); gap: 10px; margin: 0; padding: 0; list-style: none; }
.headlines li { padding: 12px 14px; background: var(--wash); border-radius: 8px; font-size: 16px; }
.stints { position: relative; display: block; min-width: 60px; height: 12px; background: #e6eaef; }
td .stints { width: 18vw; max-width: 230px; }
.stints i { position: absolute; height: 100%; background: var(--series); }
.athlete .stints { margin: 0 1.7% 0 4.9%; }
.list > div { display: flex; justify-content: space-between; gap: 8px; padding: 3px 0; border-top: 1px solid #e9edf1; font-size: 13px; }
.list dt { color: var(--muted); }
.list dd { flex: none; font-weight: 600; }
.barred { display: inline-flex; align-items: center; gap: 6px; }
.barred > :last-child { min-width: 2.8em; text-align: right; white-space: nowrap; }
.bar { width: 56px; height: 8px; background: #e6eaef; border-radius: 4px; overflow: hidden; }
td .bar { width: 110px; }
.bar i { display: block; height: 100%; background: var(--series); }
.pair { grid-template-columns: repeat(auto-fill, minmax(min(100%, max(280px, 45%)), 1fr)); }
.map > svg { max-height: 400px; background: #f7f8fa; border-radius: 8px; }
.floor { fill: #fff; }
.paint { fill: #eef1f4; }
.markings { fill: none; stroke: #55637399; }
.anchors { fill: var(--muted); font-size: 21px; text-anchor: middle; paint-order: stroke; stroke: #f7f8fa; stroke-width: 6; }
.heat { fill: var(--shade); fill-rule: evenodd; stroke: #fff8; stroke-width: 1; }
.heat-0 { --shade: color-mix(in srgb, var(--series) 13%, #fff); }
.heat-1 { --shade: color-mix(in srgb, var(--series) 32%, #fff); }
.heat-2 { --shade: color-mix(in srgb, var(--series) 58%, #fff); }
.heat-3 { --shade: color-mix(in srgb, var(--series) 90%, #fff); }
.heat-4 { --shade: color-mix(in srgb, var(--series) 60%, #000); }
.map .legend { gap: 2px 12px; color: var(--muted); }
.legend i { display: inline-block; width: 14px; height: 9px; margin-right: 4px; background: var(--shade); }
.track { fill: none; stroke: var(--series); stroke-opacity: .85; stroke-linejoin: round; stroke-linecap: round; }
.first, .last { fill: var(--ink); stroke: var(--ink); stroke-width: 3; }
.first { fill: #fff; }
.solid { --dash: none; stroke-width: 1.2; }
.under { fill: var(--series); fill-opacity: .18; }
.period { fill: #14202e0d; stroke: #fff; stroke-width: 2; }
.terms { gap: 8px 28px; font-size: 13px; }
.terms dt { font-weight: 700; }
.terms dd { color: var(--muted); }
@media screen and (max-width: 900px) { td .bar { display: none; } }
@media print { .athlete, .period-tables, .table, .panel:last-child { break-inside: avoid; } }
`;

export const SHEET_STYLES = `
.sheet .details > :nth-child(n + 4) { display: none; }
.sheet > .kind { margin-bottom: 8px; color: var(--muted); }
@media print {
  .masthead { display: none; }
  main { padding: 0; }
  .sheet + .sheet { break-before: page; }
  .sheet .panel { margin: 0; break-inside: auto; }
  .sheet .panel > * + * { margin-top: 12px; }
  .sheet h2 { font-size: 30px; }
  .sheet .map > svg { max-height: 270px; }
  .sheet { zoom: var(--fit); }
  .terms > div { break-inside: avoid; }
}
@page { @bottom-right { content: none; } }
`;

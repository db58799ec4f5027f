import { SIMULATED, type ClubDevice } from '../../format/club.js';
import { deviceSource } from '../../sources/devices.js';
import type { OpenClub } from './club-file.js';
import { optionsOf, simulationOf } from './device-calls.js';

/** Users' text goes in only as JSON. A key in brackets is never taken for an object's prototype. */
const literal = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(/^( *)"__proto__":/gm, '$1["__proto__"]:');

/** The source's name and its call, or nothing for a device that is not ready. */
function sourceOf(device: ClubDevice, open: OpenClub): { uses: string[]; code: string }[] {
  if (device.source === SIMULATED) {
    const match = `simulateMatch({ seconds: Infinity, ...${literal(simulationOf(device, open))} })`;
    const code = `${match}.samples.pipe(map((sample) => ({ ...sample, time: start + sample.time })), pace())`;
    return [{ uses: ['pace', 'simulateMatch'], code }];
  }
  const seated = Object.entries(device.gyros ?? {}).filter(([, { athlete }]) => athlete !== undefined);
  const options = { ...optionsOf(device), ...(device.gyros && { gyros: Object.fromEntries(seated) }) };
  try {
    // This also refuses every name but those of the live sources.
    deviceSource({ ...options, source: device.source }, { setup: open.setup });
  } catch {
    return [];
  }
  return [{ uses: [device.source], code: `${device.source}({\n  setup,${literal(options).slice(1)})` }];
}

/** A config file that records and tracks a club's devices, as the club's server does. */
export function configText(open: OpenClub): string {
  const { devices, corrections } = open.club;
  const sources = devices.flatMap((device) => sourceOf(device, open));
  const names = ['definePipeline', 'mergeByTime', 'recorderSink', 'trackLive', 'webSocketSink', 'writeTo'];
  names.push(...sources.flatMap(({ uses }) => uses), ...(corrections.length > 0 ? ['correctSample'] : []));
  const simulates = names.includes('simulateMatch');
  const left = devices.length - sources.length;
  const lines = [
    '// The set-up of a club. Start it with: wheeltrack run <this file>',
    (simulates || corrections.length > 0) && "import { map } from 'rxjs';",
    `import { ${[...new Set(names)].sort().join(', ')}, type Setup } from 'wheeltrack';\n`,
    `const setup: Setup = ${literal(open.setup)};\n`,
    corrections.length > 0 && `const corrections = ${literal(corrections)} as const;\n`,
    simulates && 'const start = Date.now() / 1000;\n',
    left > 0 && `// Left out, since they are not filled in or on no chair: ${left} of the club's devices.`,
    `const sources = [\n${sources.map(({ code }) => `${code.replace(/^/gm, '  ')},\n`).join('')}];\n`,
    'export default definePipeline(() => ({',
    '  source: mergeByTime(sources).pipe(',
    corrections.length > 0 && '    map((sample) => correctSample(sample, corrections)),',
    "    writeTo([recorderSink({ folder: 'practice', setup })]),",
    '    trackLive({ setup }),',
    '  ),',
    '  sinks: [webSocketSink({ setup })],',
    '}));\n',
  ];
  return lines.filter((line) => line !== false).join('\n');
}

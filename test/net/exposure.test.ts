import { renderUnicodeCompact } from 'uqr';
import { describe, expect, it } from 'vitest';
import { refusalOf } from '../../src/net/access.js';
import { exposureOf } from '../../src/net/exposure.js';
import { announcementOf } from '../../src/sinks/live/viewer-server.js';

const address = (address, internal = false) => ({ address, internal });
const machine = {
  hostname: () => 'courtside',
  networkInterfaces: () => ({
    lo: [address('127.0.0.1', true)],
    docker0: [address('172.17.0.1')],
    wlan0: [address('fe80::1'), address('192.168.1.20')],
  }),
};
const status = (exposure, host, url) =>
  refusalOf({ url, headers: { host } }, exposure.policy())?.status ?? 200;

describe('exposureOf', () => {
  it('stays on loopback by default, without a token or a QR code', async () => {
    const exposure = exposureOf({}, machine);
    expect(await announcementOf(exposure, 8080)).toBe('Viewer: http://127.0.0.1:8080/');
    expect(status(exposure, '192.168.1.20:8080', '/')).toBe(403);
  });

  it.each(['0.0.0.0', '::', '192.168.1.20', 'courtside'])(
    'makes up a new token on %s, and needs it',
    (host) => {
      const exposure = exposureOf({ host }, machine);
      const { token } = exposure.policy();
      expect(token).toMatch(/^[\w-]{22}$/);
      expect(token).not.toBe(exposureOf({ host }, machine).policy().token);
      for (const url of exposure.urls('http', 8080))
        expect(status(exposure, new URL(url).host, url)).toBe(200);
      expect(status(exposure, 'courtside.local:8080', '/')).toBe(401);
      expect(status(exposure, 'other.example:8080', `/?token=${token}`)).toBe(403);
    },
  );

  it('announces the Wi-Fi address first, with its QR code', async () => {
    const text = await announcementOf(exposureOf({ host: '0.0.0.0', token: 'abc' }, machine), 80);
    const url = 'http://192.168.1.20:80/?token=abc';
    expect(text.split('\n')[0]).toBe(`Viewer: ${url}`);
    expect(text).toContain(renderUnicodeCompact(url, { border: 2 }));
  });

  it('brackets an IPv6 address', () => {
    expect(exposureOf({ host: '::1' }, machine).urls('ws', 1)).toEqual(['ws://[::1]:1/']);
  });

  it('refuses an empty host or token, either of which would let everyone in', () => {
    expect(() => exposureOf({ host: '' }, machine)).toThrow('host is empty');
    expect(() => exposureOf({ host: '0.0.0.0', token: '' }, machine)).toThrow('token is empty');
    expect(() => exposureOf({ token: 1234 }, machine)).toThrow('token must be text');
  });
});

import { describe, expect, it } from 'vitest';
import { isLoopback, refusalOf } from '../../src/net/access.js';

const status = (headers, policy = {}, url = '/poses') => refusalOf({ url, headers }, policy)?.status ?? 200;

describe('isLoopback', () => {
  it.each(['127.0.0.1', '127.8.9.1', 'localhost', 'LOCALHOST', '::1', '[::1]'])('holds for %s', (host) => {
    expect(isLoopback(host)).toBe(true);
  });

  it.each(['0.0.0.0', '::', '', '192.0.2.7', '127.0.0.1.example', 'localhost.example'])(
    'does not hold for "%s"',
    (host) => expect(isLoopback(host)).toBe(false),
  );
});

describe('refusalOf', () => {
  it.each([
    { host: '127.0.0.1:8080' },
    { host: '[::1]:8080', origin: 'http://[::1]:8080' },
    { host: 'LocalHost:8080', origin: 'http://localhost:8080' },
    { host: '127.0.0.1:8080', origin: 'http://localhost:8080' },
  ])('lets in a program or our own page: %o', (headers) => expect(status(headers)).toBe(200));

  it.each([undefined, '', 'other.example:8080', '127.0.0.1.example', 'a@127.0.0.1', '127.0.0.1:80/x'])(
    'refuses the Host %o',
    (host) => expect(status({ host, origin: host && `http://${host}` })).toBe(403),
  );

  it.each(['http://other.example:8080', 'http://127.0.0.1:9090', 'http://127.0.0.1', 'null', 'file://', ''])(
    'refuses the Origin "%s"',
    (origin) => expect(status({ host: '127.0.0.1:8080', origin })).toBe(403),
  );

  it('lets in a listed origin', () => {
    const origin = 'http://localhost:5173';
    expect(status({ host: '127.0.0.1:8080', origin }, { origins: [origin] })).toBe(200);
  });

  describe('opened to the network', () => {
    const policy = { token: 'a b&c', hosts: ['192.0.2.7', 'Courtside.local'] };
    const headers = { host: '192.0.2.7:8080', origin: 'http://192.0.2.7:8080' };
    const url = '/poses?x=1&token=a%20b%26c';

    it("accepts the token at any of the machine's names", () => {
      expect(status(headers, policy, url)).toBe(200);
      expect(status({ host: 'courtside.local:8080' }, policy, url)).toBe(200);
    });

    it.each(['/poses', '/poses?token=', '/poses?token=a', `${url}d`])('refuses %s', (wrong) => {
      expect(status(headers, policy, wrong)).toBe(401);
      expect(status({ host: '127.0.0.1:8080' }, policy, wrong)).toBe(401);
    });

    it('refuses a foreign Host or Origin even with the token', () => {
      expect(status({ host: 'other.example:8080' }, policy, url)).toBe(403);
      expect(status({ ...headers, origin: 'http://localhost:8080' }, policy, url)).toBe(403);
    });
  });
});

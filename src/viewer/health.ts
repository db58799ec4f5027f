import { byId, html, setText } from './dom.js';
import { counted } from './format.js';
import type { Match } from './match.js';
import type { Situation } from './situation.js';

/** The list of what is wrong. A likely mistake in the set-up also stands over the court. */
export class Health {
  readonly #list = byId('troubles', HTMLElement);
  readonly #count = byId('health-count', HTMLElement);
  readonly #anchors = byId('anchors', HTMLElement);
  readonly #mistake = byId('mistake', HTMLElement);
  readonly #items = new Map<string, HTMLElement>();

  start({ venue }: Match): void {
    this.#anchors.replaceChildren(...venue.anchors.map(() => html('li')));
  }

  draw(match: Match, { tone, notice }: Situation): void {
    const troubles = (match.troubles ?? []).map(({ message }) => message);
    if (tone === 'bad' && notice) troubles.unshift(notice);
    setText(this.#count, troubles.length > 0 ? counted(troubles.length, 'problem') : '');
    const mistake = match.troubles?.find(({ code }) => code.startsWith('setup-'));
    this.#mistake.hidden = !mistake;
    setText(this.#mistake, mistake?.message ?? '');
    const { length } = match.venue.anchors;
    const devices = `${length > 0 ? `${counted(length, 'anchor')} and ` : ''}${counted(match.athletes.size, 'chair')}`;
    if (troubles.length > 0) this.#show(troubles, 'trouble');
    else if (match.troubles && match.time !== undefined)
      this.#show([`All is well. Watching ${devices}.`], 'fine');
    else this.#show(['Checking the devices.'], 'unknown');
    // Without data nothing is known of the anchors.
    this.#anchors.hidden = tone === 'bad' || match.time === undefined;
    match.venue.anchors.forEach(({ id }, i) => {
      const [chip, troubled] = [
        this.#anchors.children[i],
        match.troubles?.some(({ anchor }) => anchor === id),
      ];
      chip?.classList.toggle('troubled', troubled ?? false);
      if (chip) setText(chip, `${id} ${troubled ? '✕' : '✓'}`);
    });
  }

  /** Items that stay are left alone, so that a screen reader announces only the new ones. */
  #show(messages: readonly string[], kind: string): void {
    for (const [message, item] of this.#items) {
      if (messages.includes(message)) continue;
      item.remove();
      this.#items.delete(message);
    }
    for (const message of messages) {
      if (this.#items.has(message)) continue;
      // The first sentence says what is wrong, and the rest what to do. "No. 4" and initials end none.
      const [, what = message, advice = ''] = /^(.*?\S{3}\.)( .*)$/s.exec(message) ?? [];
      const item = html('li', { class: kind }, html('b', {}, what), advice);
      this.#items.set(message, item);
      this.#list.prepend(item);
    }
  }
}

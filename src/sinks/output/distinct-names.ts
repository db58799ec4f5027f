/**
 * Gives each key a name that no other key has, where cleaning could make two alike. Letter case does not count as
 * a difference, since it does not on every file system. A key keeps its name.
 */
export function distinctNames(nameFor: (key: string) => string): (key: string) => string {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  return (key) => {
    const known = names.get(key);
    if (known !== undefined) return known;
    const wanted = nameFor(key);
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}_${copy}`;
    names.set(key, name);
    taken.add(name.toLowerCase());
    return name;
  };
}

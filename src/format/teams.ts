/** The teams in the order in which they first appear. A team's place in it picks its colour and shape. */
export function teamsOf<Team>(athletes: readonly { readonly team?: Team }[]): (Team | undefined)[] {
  return [...new Set(athletes.map(({ team }) => team))];
}

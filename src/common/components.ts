/** Everything that can be reached from `starts` along `links`, those included. */
export function reachable(starts: Iterable<number>, links: (from: number) => Iterable<number>): Set<number> {
  const reached = new Set(starts);
  // The loop also visits what it adds.
  for (const from of reached) for (const to of links(from)) reached.add(to);
  return reached;
}

/** The groups of a directed graph within which each member reaches every other. */
export function strongComponents(successors: readonly (readonly number[])[]): number[][] {
  const predecessors = successors.map((): number[] => []);
  for (const [from, targets] of successors.entries()) for (const to of targets) predecessors[to].push(from);
  const left = new Set(successors.keys());
  const components: number[][] = [];
  for (const start of left) {
    const ahead = reachable([start], (from) => successors[from].filter((to) => left.has(to)));
    const members = reachable([start], (to) => predecessors[to].filter((from) => ahead.has(from)));
    for (const member of members) left.delete(member);
    components.push([...members].sort((a, b) => a - b));
  }
  return components;
}

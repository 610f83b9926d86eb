/**
 * Groups the items of a directed graph into its strongly connected components, each after all that it leads to.
 * This is Tarjan's method, with a stack of its own because a chain of rungs can be far deeper than the call stack.
 */
export function components<Item>(items: readonly Item[], next: (item: Item) => readonly Item[]): Item[][] {
  const found: Item[][] = [];
  const open: Item[] = [];
  /** An item's position in `open`, or Infinity once its component is complete. */
  const position = new Map<Item, number>();
  const path: { item: Item; rest: Iterator<Item>; lowest: number }[] = [];
  const enter = (item: Item): void => {
    position.set(item, open.length);
    path.push({ item, rest: next(item).values(), lowest: open.length });
    open.push(item);
  };
  for (const root of items) {
    if (!position.has(root)) enter(root);
    for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
      const step = top.rest.next();
      if (step.done !== true) {
        const seen = position.get(step.value);
        if (seen === undefined) enter(step.value);
        else top.lowest = Math.min(top.lowest, seen);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (top.lowest === position.get(top.item)) {
        const component = open.splice(top.lowest);
        for (const member of component) position.set(member, Infinity);
        found.push(component);
      } else if (parent !== undefined) {
        parent.lowest = Math.min(parent.lowest, top.lowest);
      }
    }
  }
  return found;
}

/** The insertions, deletions and replacements that turn one word into the other. */
function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j])));
    }
    row = next;
  }
  return row[to.length];
}

/** The candidate most like the word, and whether it is so close that the word is a slip for it. */
export function nearest(word: string, candidates: string[]): { match: string; isSlip: boolean } {
  const start = word.slice(0, 64).toLowerCase();
  const distances = candidates.map((candidate) => distance(start, candidate.toLowerCase()));
  const least = Math.min(...distances);
  const isSlip = least <= Math.min(2, start.length / 3);
  // "topic" is far from "pubsubTopic", but is what was meant.
  const longer = candidates.find((candidate) => candidate.toLowerCase().includes(start));
  return { match: (isSlip ? undefined : longer) ?? candidates[distances.indexOf(least)], isSlip };
}

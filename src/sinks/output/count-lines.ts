/** How many whole lines a text holds. */
export function countLines(text: string): number {
  return text.split('\n').length - 1;
}

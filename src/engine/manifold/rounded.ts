/** Three significant digits, for messages. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

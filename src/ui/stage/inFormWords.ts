import type { InputFault } from '../../worker/protocol.ts';

const NUMBERED: Readonly<Record<string, string>> = {
  constraints: 'Equation',
  variables: 'Variable',
  obstacles: 'Obstacle',
};

/** A fault as the form names its fields, with no line of a text that the user is not looking at. */
export function inFormWords({ field: [name, key], reason, message }: InputFault): string {
  if (name === undefined) return message;
  if (name === 'define' && key !== undefined) return `Definition of ${key}: ${reason}`;
  if (name in NUMBERED && typeof key === 'number') return `${NUMBERED[name]} ${key + 1}: ${reason}`;
  const sentence = reason.startsWith(`the ${name} `) ? reason : `${name}: ${reason}`;
  return sentence[0].toUpperCase() + sentence.slice(1) + (/[.?]$/.test(sentence) ? '' : '.');
}

// JSON that keeps large integers exact, and dotted paths into it.
import type { Json, Values } from './tandem';

// Stands before the digits of a bigint while it passes through the built-in functions as a string.
const bigintMark = `~${Math.random().toString(36).slice(2)}~`;

// Strings are matched too, so that digits inside one are not taken for a number.
const stringOrNumber = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** An integer that a number cannot hold exactly becomes a bigint. */
export function parse(text: string): Json {
  const mayHoldBigint = /\d{16}/.test(text);
  if (!mayHoldBigint) {
    return JSON.parse(text) as Json;
  }

  const marked = text.replace(stringOrNumber, token => (isUnsafeInteger(token) ? `"${bigintMark}${token}"` : token));
  return JSON.parse(marked, (_, value: unknown) => {
    const isMarked = typeof value === 'string' && value.startsWith(bigintMark);
    return isMarked ? BigInt(value.slice(bigintMark.length)) : value;
  }) as Json;
}

const isUnsafeInteger = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));

export function stringify(value: unknown): string {
  const marked = JSON.stringify(value ?? null, (_, member: unknown) =>
    typeof member === 'bigint' ? bigintMark + String(member) : member,
  );
  return marked.replace(new RegExp(`"${bigintMark}(-?\\d+)"`, 'g'), '$1');
}

export const same = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === 'object' && typeof b === 'object' && stringify(a) === stringify(b));

/** The value at a dotted path. Inherited members, such as `constructor`, are never found. */
export function getIn(value: Json | undefined, path = ''): Json | undefined {
  let current = value;
  for (const name of path.split('.').filter(Boolean)) {
    if (!current || typeof current !== 'object' || !Object.hasOwn(current, name)) {
      return undefined;
    }

    current = (current as Values)[name];
  }

  return current;
}

/** A copy with the value at the path. What is missing on the way is created, as an array if its step is an index. */
export function setIn(parent: Json | undefined, path: string, value: Json): Json {
  if (path === '') {
    return value;
  }

  const [name = '', ...rest] = path.split('.');
  const child = setIn(getIn(parent, name), rest.join('.'), value);
  const container = parent ?? (/^\d{1,4}$/.test(name) ? [] : {});
  if (Array.isArray(container) && /^\d+$/.test(name)) {
    return Object.assign([...container], { [name]: child });
  }

  const members = typeof container === 'object' ? container : {};
  return { ...members, [name]: child };
}

export function asText(value: Json | undefined): string {
  if (value == null) {
    return '';
  }

  return typeof value === 'object' ? stringify(value) : String(value);
}

/** Whether a name matches a pattern in which `*` stands for any run of characters. */
export function matches(pattern: string, name: string): boolean {
  const escaped = pattern.replace(/[^\w*]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('*', '.*')}$`, 's').test(name);
}

// Carries one change of a JSON value over to a later state of that value, which others have changed too.
import { stringify } from '../json';
import type { Json, Values } from '../tandem';

/** Undefined stands for a member or a document that does not exist. */
export type Value = Json | undefined;

/** An operation of JSON Patch. */
export interface Operation {
  op: 'test' | 'add' | 'remove' | 'replace';
  path: string;
  value?: Value;
}

export interface Rebased {
  value: Value;
  /** Makes the value, after testing what it relies on. */
  patch: Operation[];
  /** The patch relies on a member's absence, for which JSON Patch has no test. */
  needsVersion: boolean;
}

class Conflict extends Error {}

const isObject = (value: Value): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const memberOf = (parent: Values, name: string): Value => (Object.hasOwn(parent, name) ? parent[name] : undefined);

/** A text that equal values share, in whatever order their members are. */
function canonical(value: Value): string {
  if (Array.isArray(value)) {
    return `[${value.map(canonical).join()}]`;
  }

  if (isObject(value)) {
    return `{${Object.keys(value)
      .sort()
      .map(name => `${stringify(name)}:${canonical(value[name])}`)
      .join()}}`;
  }

  return value === undefined ? '' : stringify(value);
}

const equal = (a: Value, b: Value): boolean => a === b || canonical(a) === canonical(b);

/** The value after a write, without what the server has derived from it elsewhere. */
export function narrow(before: Value, after: Value, [name, ...rest]: string[], sent: Json): Value {
  if (name === undefined) {
    return withoutDerived(before, after, sent);
  }

  if (isObject(before) && isObject(after)) {
    const member = narrow(memberOf(before, name), memberOf(after, name), rest, sent);
    return member === undefined ? before : { ...before, [name]: member };
  }

  if (Array.isArray(before) && Array.isArray(after) && Number(name) < before.length) {
    return before.with(Number(name), narrow(before[Number(name)], after[Number(name)], rest, sent) ?? null);
  }

  return after;
}

// A part that the write left out, or sent unchanged, can only have been changed by the server.
function withoutDerived(before: Value, after: Value, sent: Value): Value {
  if (sent === undefined || equal(sent, before)) {
    return before;
  }

  if (isObject(before) && isObject(after) && isObject(sent)) {
    const members = Object.entries(after).map(([name, member]) => [
      name,
      withoutDerived(memberOf(before, name), member, memberOf(sent, name)),
    ]);
    return Object.fromEntries(members.filter(([, member]) => member !== undefined)) as Values;
  }

  if (Array.isArray(before) && Array.isArray(after) && Array.isArray(sent) && before.length === after.length) {
    return after.map((item, index) => withoutDerived(before[index], item, sent[index]) ?? null);
  }

  return after;
}

/** Does to `current` what turned `from` into `to`. Undefined if that would overwrite what someone else has written. */
export function rebase(from: Value, to: Value, current: Value): Rebased | undefined {
  const result: Rebased = { value: current, patch: [], needsVersion: false };
  try {
    result.value = rebaseValue(from, to, current, '', result);
    return result;
  } catch (failure) {
    if (failure instanceof Conflict) {
      return undefined;
    }

    throw failure;
  }
}

function rebaseValue(from: Value, to: Value, current: Value, path: string, result: Rebased): Value {
  if (equal(from, to)) {
    return current;
  }

  // A container that the change made or removed counts as an empty one, once others have put something in it.
  const isUntouched = equal(current, from);
  const [source, target] = isUntouched ? [from, to] : [from ?? emptyLike(to), to ?? emptyLike(from)];
  if (isObject(source) && isObject(target) && isObject(current)) {
    return rebaseObject(source, target, current, path, result);
  }

  if (Array.isArray(source) && Array.isArray(target) && Array.isArray(current)) {
    return rebaseArray(source, target, current, path, result);
  }

  if (equal(current, to)) {
    return current;
  }

  if (!isUntouched) {
    throw new Conflict();
  }

  if (current === undefined) {
    result.needsVersion = true;
    result.patch.push({ op: 'add', path, value: to });
  } else {
    result.patch.push({ op: 'test', path, value: current });
    result.patch.push(to === undefined ? { op: 'remove', path } : { op: 'replace', path, value: to });
  }

  return to;
}

export function emptyLike(value: Value): Json {
  if (Array.isArray(value)) {
    return [];
  }

  return isObject(value) ? {} : null;
}

function rebaseObject(from: Values, to: Values, current: Values, path: string, result: Rebased): Values {
  const members = new Map(Object.entries(current));
  for (const name of new Set([...Object.keys(from), ...Object.keys(to)])) {
    const pointer = `${path}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    const value = rebaseValue(memberOf(from, name), memberOf(to, name), memberOf(current, name), pointer, result);
    if (value === undefined) {
      members.delete(name);
    } else {
      members.set(name, value);
    }
  }

  return Object.fromEntries(members);
}

function rebaseArray(from: Json[], to: Json[], current: Json[], path: string, result: Rebased): Json[] {
  // Positions mean something only while the array stays as it is.
  result.patch.push({ op: 'test', path, value: current });

  if (isEditedInPlace(from, to, current)) {
    return current.map((item, index) => rebaseValue(from[index], to[index], item, `${path}/${index}`, result) ?? null);
  }

  const inCurrent = align(from, current);
  const inTo = align(from, to);
  const items = [...current];
  const positionOf = (index: number): number => {
    const position = inCurrent.get(index);
    if (position === undefined) {
      throw new Conflict();
    }

    return position;
  };

  // From the back, so that no edit moves the positions of those still to come.
  let end = to.length;
  for (let index = from.length - 1; index >= -1; index--) {
    const kept = index < 0 ? -1 : inTo.get(index);
    if (kept === undefined) {
      // Someone else's edit of the item would go with it.
      if (!equal(from[index], current[positionOf(index)])) {
        throw new Conflict();
      }

      items.splice(positionOf(index), 1);
      result.patch.push({ op: 'remove', path: `${path}/${positionOf(index)}` });
      continue;
    }

    // New items go behind the nearest earlier item that is still there.
    const added = to.slice(kept + 1, end);
    if (added.length > 0) {
      const position = [...inCurrent].reduce(
        (last, [earlier, at]) => (earlier <= index ? Math.max(last, at + 1) : last),
        0,
      );
      added.forEach((value, offset) => {
        items.splice(position + offset, 0, value);
        result.patch.push({ op: 'add', path: `${path}/${position + offset}`, value });
      });
    }

    if (index >= 0 && !equal(from[index], to[kept])) {
      const position = positionOf(index);
      items[position] = rebaseValue(from[index], to[kept], current[position], `${path}/${position}`, result) ?? null;
    }

    end = kept;
  }

  return items;
}

/** Whether positions still name the same items, as on a game board, where many cells hold equal values. */
function isEditedInPlace(from: Json[], to: Json[], current: Json[]): boolean {
  if (from.length !== to.length) {
    return false;
  }

  return from.every((item, index) => {
    const isCell = !isObject(item) && current.length === from.length;
    return isCell || equal(item, to[index]) || equal(item, current[index]);
  });
}

/** An object with an `id` stays the same item when it is edited. Anything else is known by its value. */
function identityOf(item: Json): string {
  return isObject(item) && item.id != null ? `id ${canonical(item.id)}` : canonical(item);
}

/** For the items that two arrays share in the same order, their position in the second by that in the first. */
function align(first: Json[], second: Json[]): Map<number, number> {
  const a = first.map(identityOf);
  const b = second.map(identityOf);
  const positions = new Map<number, number>();
  let start = 0;
  while (start < a.length && a[start] === b[start]) {
    positions.set(start, start);
    start++;
  }

  let endA = a.length;
  let endB = b.length;
  while (endA > start && endB > start && a[endA - 1] === b[endB - 1]) {
    positions.set(--endA, --endB);
  }

  // The longest common subsequence of what lies between. Arrays that differ too widely for that are a conflict.
  const width = endB - start + 1;
  const size = (endA - start + 1) * width;
  if (size > 16_000_000) {
    throw new Conflict();
  }

  const lengths = new Uint16Array(size);
  const cell = (i: number, j: number): number => (i - start) * width + j - start;
  const lengthAt = (i: number, j: number): number => lengths[cell(i, j)] ?? 0;
  for (let i = endA - 1; i >= start; i--) {
    for (let j = endB - 1; j >= start; j--) {
      lengths[cell(i, j)] =
        a[i] === b[j] ? lengthAt(i + 1, j + 1) + 1 : Math.max(lengthAt(i + 1, j), lengthAt(i, j + 1));
    }
  }

  for (let i = start, j = start; i < endA && j < endB;) {
    if (a[i] === b[j]) {
      positions.set(i++, j++);
    } else if (lengthAt(i + 1, j) >= lengthAt(i, j + 1)) {
      i++;
    } else {
      j++;
    }
  }

  return positions;
}

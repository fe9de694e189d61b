// Two-way binding: sends what is typed into `data-model` fields.
import type { Component } from './component';
import { ignore, millisecondsIn, settings } from './context';
import { edits, valueOf, type Field } from './fields';
import { getIn, setIn } from './json';
import type { Values } from './tandem';

const debounceTimers = new WeakMap<Field, number>();
const lastSent = new WeakMap<Field, { editedAt: number; reply: Promise<unknown> }>();

export function noteEdit(component: Component, field: Field, event: Event): void {
  if (event.type === 'input') {
    edits.set(field, performance.now());
  }

  if (!('model' in field.dataset) || !edits.has(field)) {
    return;
  }

  clearTimeout(debounceTimers.get(field));
  const hasFinished = event.type === 'change' || event.type === 'focusout';
  const waitsForFinish = (event as InputEvent).isComposing || field.dataset.on === 'blur';
  if (waitsForFinish && !hasFinished) {
    return;
  }

  const delay = hasFinished ? 0 : (millisecondsIn(field.dataset.debounce) ?? settings.debounce);
  const timer = setTimeout(() => void send(component, field).catch(ignore), delay);
  debounceTimers.set(field, timer);
}

/** Resolves once the server has all that was typed. Undefined if it has already. */
export function flush(component: Component): Promise<unknown> | undefined {
  const unsent = component.view.own<Field>('[data-model]').filter(field => edits.has(field));
  return unsent.length > 0 ? Promise.all(unsent.map(field => send(component, field))) : undefined;
}

function send(component: Component, field: Field): Promise<unknown> {
  const editedAt = edits.get(field);
  const earlier = lastSent.get(field);
  if (editedAt === undefined || earlier?.editedAt === editedAt) {
    return earlier?.reply ?? Promise.resolve();
  }

  // A merge patch replaces an array as a whole, so a field inside one sends the whole array.
  const path = field.dataset.model ?? '';
  const patchedPath = path.replace(/\.\d+(\..*)?$/, '');
  const value = valueOf(field);
  const newState = setIn(component.state, path, value ?? null);
  const patch = setIn({}, patchedPath, getIn(newState, patchedPath) ?? null) as Values;

  const reply = component.call(
    { patch },
    {
      // Another field of the same array must see this change while it is on its way.
      optimistic: patchedPath === path ? undefined : { op: 'set', path, value },
      onAccepted: () => {
        if (edits.get(field) === editedAt) {
          edits.delete(field);
        }
      },
    },
  );
  lastSent.set(field, { editedAt, reply });
  reply.catch(() => {
    if (lastSent.get(field)?.reply === reply) {
      lastSent.delete(field);
    }
  });
  return reply;
}

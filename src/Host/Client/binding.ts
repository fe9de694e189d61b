// Two-way binding: sends what is typed into `data-model` fields.
import type { Component } from './component';
import { ignore, millisecondsIn, settings } from './context';
import { edits, valueOf, type Field } from './fields';
import { getIn, setIn } from './json';
import type { Values } from './tandem';

const timers = new WeakMap<Field, number>();
const sending = new WeakMap<Field, { edit: number | undefined; reply: Promise<unknown> }>();

export function noteEdit(component: Component, field: Field, event: Event): void {
  if (event.type === 'input') {
    edits.set(field, performance.now());
  }

  if ('model' in field.dataset && edits.has(field)) {
    clearTimeout(timers.get(field));
    const isDone = event.type === 'change' || event.type === 'focusout';
    if (isDone || (!(event as InputEvent).isComposing && field.dataset.on !== 'blur')) {
      timers.set(
        field,
        setTimeout(
          () => void send(component, field).catch(ignore),
          isDone ? 0 : (millisecondsIn(field.dataset.debounce) ?? settings.debounce),
        ),
      );
    }
  }
}

/** Resolves once the server has all that was typed. Undefined if it has already. */
export function flush(component: Component): Promise<unknown> | undefined {
  const unsent = component.view.own<Field>('[data-model]').filter(field => edits.has(field));
  return unsent.length > 0 ? Promise.all(unsent.map(field => send(component, field))) : undefined;
}

function send(component: Component, field: Field): Promise<unknown> {
  const [edit, earlier] = [edits.get(field), sending.get(field)];
  if (edit === undefined || earlier?.edit === edit) {
    return earlier?.reply ?? Promise.resolve();
  }

  // A merge patch replaces an array, so all of one goes along.
  const path = field.dataset.model ?? '';
  const whole = path.replace(/\.\d+(\..*)?$/, '');
  const patch = setIn({}, whole, getIn(setIn(component.state, path, valueOf(field) ?? null), whole) ?? null) as Values;
  const reply = component.call(
    { patch },
    {
      optimistic: whole === path ? undefined : { op: 'set', path, value: valueOf(field) },
      onAccepted: () => edits.get(field) === edit && edits.delete(field),
    },
  );
  sending.set(field, { edit, reply });
  reply.catch(() => sending.get(field)?.reply === reply && sending.delete(field));
  return reply;
}
